package design

import (
	"math/bits"

	"github.com/ecosweep/ecosweep/internal/input/design/directions"
)

// sobolSequence is Sobol's low-discrepancy sequence with a nested scramble of each dimension,
// which keeps its even spread and makes estimates from it unbiased.
type sobolSequence []sobolDimension

type sobolDimension struct {
	directions directions.Numbers
	scramble   [3]uint64
}

func newSobolSequence(dimensions int, seed uint64) sobolSequence {
	sequence := make(sobolSequence, dimensions)
	keys := parameterKeys(seed, dimensions)
	for d, numbers := range directions.First(dimensions) {
		sequence[d].directions = numbers
		for round := range sequence[d].scramble {
			sequence[d].scramble[round] = uint64(keys[d].at(uint64(round)))
		}
	}
	return sequence
}

// at returns one coordinate of a point, strictly between 0 and 1.
func (s sobolSequence) at(point uint32, dimension int) float64 {
	d := &s[dimension]
	var digits uint32
	for ; point != 0; point &= point - 1 {
		digits ^= d.directions[bits.TrailingZeros32(point)]
	}
	// Owen's scramble flips each digit by a random function of the digits before it. With the digits
	// reversed, sums and products do just that, since they carry only upwards.
	x := uint64(bits.Reverse32(digits))
	for _, word := range d.scramble {
		x += word
		x ^= x * (word >> 32 << 1)
		x *= word>>16 | 1
	}
	return probability(key(bits.Reverse64(x)))
}
