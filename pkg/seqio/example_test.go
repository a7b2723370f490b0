package seqio_test

import (
	"errors"
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/biogo/biogo/alphabet"

	"github.com/galign/galign/pkg/seqio"
)

func ExampleReadFile() {
	records, err := seqio.ReadFile("../../testdata/fasta/MT-human.fa.gz", seqio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s has %d letters\n", records[0].Name, len(records[0].Seq))
	// Output: MT_human has 16569 letters
}

func ExampleReader_Read() {
	aligned := strings.NewReader(">a\nAC--GT\n>b\nACTTGT\n>c\nAC%\n")
	r := seqio.NewReader(aligned, "aligned.fa", seqio.Options{Notice: func(m string) { fmt.Println(m) }})
	var rec seqio.Record
	err := r.Read(&rec)
	for ; err == nil; err = r.Read(&rec) {
		fmt.Printf("%s %s\n", rec.Name, rec.Seq)
	}
	if !errors.Is(err, io.EOF) {
		fmt.Println(err)
	}
	// Output:
	// aligned.fa: gap characters (- . ~) were dropped from the sequences
	// a ACGT
	// b ACTTGT
	// aligned.fa: line 6: record "c": '%' at position 3 is not a sequence letter (only the text alphabet takes it)
}

func ExampleReader_ReadBatch() {
	r, err := seqio.Open("../../testdata/fasta/lambda_reads.fq", seqio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var batch seqio.Batch
	for r.ReadBatch(&batch, 8, 1<<20) == nil {
		fmt.Printf("%d reads from %s\n", len(batch.Records), batch.Records[0].Name)
		batch.Reset()
	}
	// The error sticks, so it can be asked for again.
	fmt.Println(r.ReadBatch(&batch, 8, 1<<20), r.Close())
	// Output:
	// 8 reads from r1
	// 8 reads from r9
	// 4 reads from r17
	// EOF <nil>
}

func ExampleRecord_Biogo() {
	rec := seqio.Record{Name: []byte("a"), Seq: []byte("AACG")}
	s := rec.Biogo(alphabet.DNA)
	s.RevComp()
	fmt.Printf("%s\n", seqio.FromBiogo(s).Seq)
	// Output: CGTT
}
