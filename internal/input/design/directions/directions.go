// Package directions computes the direction numbers of a Sobol sequence.
//
// Dimension d takes the d-th primitive polynomial over GF(2), whose recurrence extends a few initial
// numbers. Any odd initial numbers give a low-discrepancy sequence, but poor ones leave pairs of
// dimensions correlated until the sample is large. So each dimension tries several, and keeps those
// whose projections with the dimensions before it are the most even.
package directions

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

const digits = 32

// Numbers are the columns of one dimension's generating matrix, with the first digit in the top bit.
// A point's coordinate is the XOR of the numbers that the bits of its index select.
type Numbers [digits]uint32

// The search is bounded so that 200 dimensions take a fraction of a second.
const (
	candidates = 32
	neighbours = 128 // earlier dimensions against which a candidate is judged
	resolution = 10  // projections are judged on boxes of 2^-resolution of the square, and larger
)

// First returns the numbers of the first dimensions. They do not depend on count.
func First(count int) []Numbers {
	all, rows := make([]Numbers, count), make([]topRows, count)
	polynomial := uint32(1)
	for d := range all {
		if d == 0 {
			for i := range all[d] {
				all[d][i] = 1 << (digits - 1 - i)
			}
		} else {
			polynomial = nextPrimitive(polynomial)
			all[d] = bestCandidate(polynomial, rows[max(0, d-neighbours):d])
		}
		rows[d] = all[d].topRows()
	}
	return all
}

func bestCandidate(polynomial uint32, earlier []topRows) (best Numbers) {
	source, least := rand.NewPCG(uint64(polynomial), 0), uint64(math.MaxUint64)
	for range candidates {
		numbers := candidate(polynomial, source)
		rows, total := numbers.topRows(), uint64(0)
		for i := 0; i < len(earlier) && total < least; i++ {
			total += unevenness(&rows, &earlier[i])
		}
		if total < least {
			best, least = numbers, total
		}
	}
	return best
}

// topRows are the first rows of a generating matrix: row i says which bits of the index make digit i.
type topRows [resolution]uint32

func (v *Numbers) topRows() (rows topRows) {
	for i := range rows {
		for column, number := range v {
			rows[i] |= number >> (digits - 1 - i) & 1 << column
		}
	}
	return rows
}

// unevenness judges the projection on two dimensions. The first 2^m points fill a grid of 2^i × 2^j
// boxes evenly when i rows of one matrix and j of the other are independent in their first m columns.
// At best m is i + j, and each further column needed multiplies the grid's penalty by 4.
func unevenness(a, b *topRows) (penalty uint64) {
	const worstExcess = 20
	var ofA echelon
	for i := 1; i < resolution; i++ {
		ofA.add(a[i-1])
		both := ofA
		for j := 1; i+j <= resolution; j++ {
			both.add(b[j-1])
			penalty += 1 << (2 * min(both.columns-i-j, worstExcess))
		}
	}
	return penalty
}

// echelon is rows over GF(2), reduced so that each has a different lowest bit.
type echelon struct {
	byLowest [digits + 1]uint32
	columns  int // the rows are independent in this many first columns
}

func (e *echelon) add(row uint32) {
	lowest := bits.TrailingZeros32(row)
	for e.byLowest[lowest] != 0 {
		row ^= e.byLowest[lowest]
		lowest = bits.TrailingZeros32(row)
	}
	e.byLowest[lowest], e.columns = row, max(e.columns, lowest+1)
}

// candidate draws initial numbers and extends them by the polynomial's recurrence.
func candidate(polynomial uint32, source *rand.PCG) Numbers {
	var v Numbers
	degree := bits.Len32(polynomial) - 1
	for i := range degree {
		v[i] = (uint32(source.Uint64()) | 1) << (digits - 1 - i)
	}
	for i := degree; i < digits; i++ {
		v[i] = v[i-degree] >> degree
		for back := 1; back <= degree; back++ {
			v[i] ^= v[i-back] * (polynomial >> (degree - back) & 1)
		}
	}
	return v
}

// nextPrimitive returns the least primitive polynomial above an odd one. Bit i is the coefficient of x^i.
func nextPrimitive(polynomial uint32) uint32 {
	for polynomial += 2; !isPrimitive(polynomial); {
		polynomial += 2
	}
	return polynomial
}

// isPrimitive reports whether the powers of x run through every nonzero remainder of an odd polynomial.
func isPrimitive(polynomial uint32) bool {
	degree := bits.Len32(polynomial) - 1
	for power, order := uint32(1), 1; ; order++ {
		power <<= 1
		power ^= polynomial * (power >> degree)
		if power == 1 {
			return order == 1<<degree-1
		}
	}
}
