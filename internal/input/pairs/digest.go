package pairs

import (
	"hash/crc32"
	"math/bits"

	"github.com/galign/galign/pkg/seqio"
)

// digest is a running checksum of records. A nil one ignores what it is given.
type digest struct{ value uint32 }

func (d *digest) addRecord(r *seqio.Record) {
	if d != nil {
		// The checksum does not say where one field ends and the next starts.
		d.addNumber(len(r.Name))
		d.addNumber(len(r.Seq))
		d.addNumber(int(r.Checksum))
	}
}

func (d *digest) addText(text []byte) {
	if d != nil {
		d.addNumber(int(crc32.ChecksumIEEE(text)))
	}
}

func (d *digest) addNumber(n int) {
	// Neither step loses a bit, and together they spread a change over all.
	const oddMultiplier = 0x9e3779b1
	if d != nil {
		d.value = bits.RotateLeft32((d.value^uint32(n))*oddMultiplier, 15)
	}
}

func (d *digest) sum() uint32 {
	if d == nil {
		return 0
	}
	return d.value
}
