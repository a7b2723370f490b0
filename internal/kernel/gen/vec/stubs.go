package vec

import (
	"fmt"
	gofmt "go/format"
	"strings"
)

// stubs returns the Go side of the kernels for an architecture, or for those that have none.
func (file *File) stubs(arch string) string {
	var body strings.Builder
	for _, fam := range file.families {
		fam.write(&body, arch)
	}
	head := generated
	if arch == "" {
		head += "//go:build !amd64 && !arm64\n\n"
	}
	imports := `"github.com/galign/galign/internal/kernel/simd"`
	if strings.Contains(body.String(), "unsafe.") {
		imports = "(\n\"unsafe\"\n\n" + imports + "\n)"
	}
	source, err := gofmt.Source(fmt.Appendf(nil, "%spackage %s\n\nimport %s\n%s", head, file.pkg, imports, &body))
	if err != nil {
		panic(err)
	}
	return string(source)
}

// write calls each routine by name: through a table, their arguments would escape to the heap.
func (fam *family) write(to *strings.Builder, arch string) {
	s, chooser := parseSignature(fam.signature), "set simd.Set, "
	if fam.numbered {
		chooser += "variant int, "
	}
	fmt.Fprintf(to, "\n// %s %s\n", fam.name, strings.ReplaceAll(fam.doc, "\n", "\n// "))
	fmt.Fprintf(to, "func %s(%s%s {\n", fam.name, chooser, fam.signature[1:])
	var declarations string
	for _, t := range targets {
		if t.arch != arch {
			continue
		}
		fmt.Fprintf(to, "if set == simd.%s {\n", t.Name)
		if fam.numbered {
			to.WriteString("switch variant {\n")
		}
		for _, r := range fam.routines {
			if r.target != t {
				continue
			}
			if fam.numbered {
				fmt.Fprintf(to, "case %d:\n", r.number)
			}
			if call := r.name + "(" + strings.Join(s.names, ", ") + ")"; s.results == nil {
				fmt.Fprintf(to, "%s\nreturn\n", call)
			} else {
				fmt.Fprintf(to, "return %s\n", call)
			}
			declarations += fmt.Sprintf("\n//go:noescape\nfunc %s%s\n", r.name, fam.signature)
		}
		if fam.numbered {
			to.WriteString("}\n")
		}
		to.WriteString("}\n")
	}
	fmt.Fprintf(to, "panic(\"%s: no such kernel\")\n}\n%s", fam.name, declarations)
}
