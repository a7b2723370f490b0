// Package myers is one column of edit distance with a bit for each row (Myers 1999).
//
// A column is held as the rows in which the distance goes up (plus) or down (minus) from the row
// above. Between columns, notUp marks the rows in which it does not go up from the left, and down
// those in which it goes down. One addition carries a run of matches through a whole word.
package myers

// Across returns a column's horizontal differences, given the previous column's
// vertical ones. The lowest bit of match may also be a fall in the row above the word.
func Across(plus, minus, match uint64) (notUp, down uint64) {
	taken := match & plus
	total := taken + plus
	return (match | plus | total) &^ minus, taken | plus&^total
}

// Along returns the column's vertical differences, from its horizontal ones moved down a row.
func Along(notUp, down, matchOrMinus uint64) (plus, minus uint64) {
	return down | notUp&^matchOrMinus, matchOrMinus &^ notUp
}
