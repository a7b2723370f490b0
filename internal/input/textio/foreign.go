package textio

import "bytes"

// signatures are the openings of files that are given by mistake.
var signatures = [...]struct{ opening, kind string }{
	{"\x1f\x8b", "a gzip file"},
	{"PK\x03\x04", "a zip archive or an office document"},
	{"\xd0\xcf\x11\xe0", "an Excel or Word file"},
	{"{\\rtf", "an RTF document"},
	{"%PDF-", "a PDF document"},
	{"7z\xbc\xaf", "a 7-Zip archive"},
	{"Rar!\x1a", "a RAR archive"},
	{"\x04\x22\x4d\x18", "an LZ4 file"},
	{"\x1f\x9d", "a Unix compress (.Z) file"},
	{"CRAM\x02", "a CRAM file"},
	{"CRAM\x03", "a CRAM file"},
	{"\x43\x27\x41\x1a", "a 2bit file"},
	{"NCBI.sra", "an SRA archive"},
	{"\x89HDF", "an HDF5 or FAST5 file"},
	{"\x8bPOD", "a POD5 file"},
	{"ABIF\x00", "an ABI trace"},
	{"version https://git-lfs", "a Git LFS pointer"},
	{"{\"", "a JSON file"},
	{"<?xml", "an XML or HTML page"},
}

// Foreign names the kind of file that starts with head, such as "a binary
// file", if it is plainly not the plain text that was wanted. Otherwise it
// returns "".
func Foreign(head []byte) string {
	text := bytes.TrimLeftFunc(head, IsSpace)
	for _, s := range &signatures {
		if bytes.HasPrefix(text, []byte(s.opening)) {
			return s.kind
		}
	}
	if len(text) > 1 && text[0] == '<' && (text[1] == '!' || 'a' <= text[1]|0x20 && text[1]|0x20 <= 'z') {
		return "an HTML page (a failed download?)"
	}
	if bytes.IndexByte(head, 0) >= 0 {
		return "a binary file"
	}
	return ""
}
