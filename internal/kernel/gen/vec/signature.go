package vec

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"strings"
)

// signature is where a function's arguments and results lie in its frame.
type signature struct {
	names              []string // of the arguments
	arguments, results []slot
	size               int
}

// slot is a number or pointer in the frame.
type slot struct {
	name, kind   string
	offset, size int
}

func (s slot) operand() string { return fmt.Sprintf("%s+%d(FP)", s.name, s.offset) }

// sign is 1 if the slot holds a signed number.
func (s slot) sign() int64 {
	if strings.HasPrefix(s.kind, "int") {
		return 1
	}
	return 0
}

func (s signature) argument(name string) slot {
	for _, a := range s.arguments {
		if a.name == name {
			return a
		}
	}
	panic("there is no argument " + name)
}

var sizes = map[string]int{
	"bool": 1, "byte": 1, "int8": 1, "uint8": 1, "int16": 2, "uint16": 2, "int32": 4, "uint32": 4,
	"int": 8, "uint": 8, "int64": 8, "uint64": 8, "unsafe.Pointer": 8,
}

func parseSignature(text string) (s signature) {
	parsed, err := parser.ParseExpr("func" + text)
	if err != nil {
		panic(err)
	}
	function := parsed.(*ast.FuncType)
	for _, field := range function.Params.List {
		for _, name := range field.Names {
			s.names, s.arguments = append(s.names, name.Name), append(s.arguments, s.lay(name.Name, field.Type)...)
		}
	}
	if function.Results == nil {
		return s
	}
	s.size = (s.size + 7) &^ 7
	for _, field := range function.Results.List {
		for _, name := range field.Names {
			s.results = append(s.results, s.lay(name.Name, field.Type)...)
		}
		if field.Names == nil {
			s.results = append(s.results, s.lay(strings.TrimSuffix(fmt.Sprint("ret", len(s.results)), "0"), field.Type)...)
		}
	}
	return s
}

// lay adds a value to the frame.
func (s *signature) lay(name string, typ ast.Expr) (slots []slot) {
	kind := types.ExprString(typ)
	parts, size := []string{""}, sizes[kind]
	switch {
	case strings.HasPrefix(kind, "*"):
		size = 8
	case strings.HasPrefix(kind, "[]"):
		parts, size = []string{"_base", "_len", "_cap"}, 8
	case size == 0:
		panic(kind + " is not a number, pointer or slice")
	}
	for _, part := range parts {
		offset := (s.size + size - 1) &^ (size - 1)
		slots, s.size = append(slots, slot{name + part, kind, offset, size}), offset+size
	}
	return slots
}
