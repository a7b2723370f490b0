package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

type instruction = func(...Op)

// width is the instructions for one size of lane.
type width struct {
	size                     int
	add, sub, max            instruction
	equal, greater           instruction
	addLocal, subLocal, load instruction // the first two saturate if they can
	move                     func(from, to Op)
}

var widths = []width{
	{1, VPADDB, VPSUBB, VPMAXSB, VPCMPEQB, VPCMPGTB, VPADDSB, VPSUBUSB, func(o ...Op) { VMOVDQU(o[0], o[1]) }, MOVB},
	{2, VPADDW, VPSUBW, VPMAXSW, VPCMPEQW, VPCMPGTW, VPADDSW, VPSUBUSW, VPMOVZXBW, MOVW},
	{4, VPADDD, VPSUBD, VPMAXSD, VPCMPEQD, VPCMPGTD, VPADDD, VPSUBD, VPMOVZXBD, MOVL},
}
