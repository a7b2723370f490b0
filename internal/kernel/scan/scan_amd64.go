package scan

// encodeAVX2 encodes n bytes, a positive multiple of 32.
//
//go:noescape
func encodeAVX2(codes, text *byte, n int, table *[32]byte)

// sieveAVX2 tries 32 places at a time until some pass or it reaches n. It returns
// the first of the 32 and a bit for each that passed, and stores their slots. It
// reads up to 46 codes past n.
//
//go:noescape
func sieveAVX2(codes *byte, from, n int, allowed *[16][16]byte, slots *[32]byte) (at int, places uint32)

// nearAVX2 runs 16 lanes, stride codes apart, over a positive number of groups.
//
//go:noescape
func nearAVX2(codes *byte, stride int, marks *[8]uint32, rise uint32, excess int32, flags *uint16, groups int)
