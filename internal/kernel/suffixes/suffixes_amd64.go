package suffixes

// sweeps has a function for each depth.
var sweeps = [maxDepth]vectorSweep{sweep1, sweep2, sweep3, sweep4, sweep5, sweep6}

func sweep1(gains *uint64, matches *matches, classes *byte, borrows *uint64, steps int)
func sweep2(gains *uint64, matches *matches, classes *byte, borrows *uint64, steps int)
func sweep3(gains *uint64, matches *matches, classes *byte, borrows *uint64, steps int)
func sweep4(gains *uint64, matches *matches, classes *byte, borrows *uint64, steps int)
func sweep5(gains *uint64, matches *matches, classes *byte, borrows *uint64, steps int)
func sweep6(gains *uint64, matches *matches, classes *byte, borrows *uint64, steps int)
