package batch

import (
	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/engine/many"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// newRules returns a scheme and a mode as the engine's bounds take them.
func newRules(scheme *score.Scheme, mode hirschberg.Options) many.Rules {
	free := func(end hirschberg.Ends) bool { return mode.Local || mode.Free&end != 0 }
	return many.NewRules(scheme, encode.New(scheme, simd.Active()), kernel.Pair{
		FreeTargetStart: free(hirschberg.TargetStart), FreeTargetEnd: free(hirschberg.TargetEnd),
		FreeQueryStart: free(hirschberg.QueryStart), FreeQueryEnd: free(hirschberg.QueryEnd), Local: mode.Local,
	})
}

// identityFloor is the score that a single pair needs to have the filter's identity.
type identityFloor struct {
	many.IdentityFloor
	scoring *encode.Scoring // nil if there is no such floor
}

func (p *Plan) identityFloor() (f identityFloor) {
	if p.Filter.MinIdentity == 0 || p.scheme.Params().Missing {
		return f
	}
	rules := &p.rules
	f.scoring = rules.Scoring
	var every [256]bool
	for code := range every {
		every[code] = true
	}
	f.IdentityFloor = rules.IdentityFloor(many.Shares{Identity: p.Filter.MinIdentity, Coverage: p.Filter.MinCoverage}, &every, f.scoring.Full().Letters)
	return f
}

func (f *identityFloor) of(query, target []byte) score.Value {
	if f.scoring != nil {
		if units := f.For(len(query), len(target)); f.scoring.Holds(units) {
			return score.Value(units) * f.scoring.Unit
		}
	}
	return noFloor
}
