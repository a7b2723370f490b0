// Command galign aligns pairs of sequences exactly, in linear memory.
// Run "galign --help" for its commands.
package main

import (
	"os"

	"github.com/galign/galign/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
