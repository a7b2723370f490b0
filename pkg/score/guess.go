package score

// Guess tells DNA from Protein by one record. It returns Protein if over a
// tenth of the letters are neither IUPAC nucleotide codes nor X.
func Guess(letters []byte) Alphabet {
	// Whole genomes come through here, so count by table and stop once it is settled.
	var foreign [256]uint8
	for b := range foreign {
		if letter, _ := DNA.Fold(byte(b)); bases[letter] == 0 && letter != 'X' {
			foreign[b] = 1
		}
	}
	const stride = 4096
	allowed := len(letters) / 10
	for allowed >= 0 && allowed < len(letters) {
		n := min(stride, len(letters))
		for _, b := range letters[:n] {
			allowed -= int(foreign[b])
		}
		letters = letters[n:]
	}
	if allowed < 0 {
		return Protein
	}
	return DNA
}
