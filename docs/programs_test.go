//go:build integration

package docs

import "testing"

// This also needs bcftools, FastTree, python3 and Rscript.
func TestRecipesWithOtherPrograms(t *testing.T) { followPages(t, true) }
