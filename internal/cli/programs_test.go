//go:build integration

package cli

import "testing"

// TestOtherPrograms holds the output to what samtools, bcftools, Picard and BLAST read and write.
func TestOtherPrograms(t *testing.T) { runScripts(t, "testdata/programs") }
