// Package myers is a column of Myers' algorithm in each lane of a vector. It is the twin of
// internal/kernel/myers, which explains the names.
package myers

import "github.com/galign/galign/internal/kernel/gen/vec"

// Across returns a column's horizontal differences, given the previous column's vertical ones.
func Across(plus, minus, match vec.Vec) (notUp, down vec.Vec) {
	taken := match.And(plus)
	total := taken.Add(plus)
	down = taken.Or(plus.AndNot(total))
	return match.Or(plus).Or(total).AndNot(minus), down
}

// Along returns the column's vertical differences, from its horizontal ones moved down a row.
func Along(notUp, down, matchOrMinus vec.Vec) (plus, minus vec.Vec) {
	minus = matchOrMinus.AndNot(notUp)
	return notUp.AndNot(matchOrMinus).Or(down), minus
}
