package design

import (
	"math/bits"

	"github.com/ecosweep/ecosweep/internal/splitmix"
)

// key names a stream of random words, of which any can be computed directly.
type key uint64

// at returns the i-th word of the stream, which in turn names a stream.
// It is the SplitMix64 generator, started from a mix of the key so that near keys are unrelated.
func (k key) at(i uint64) key {
	return key(splitmix.Mix(splitmix.Mix(uint64(k)) + (i+1)*splitmix.Golden))
}

// below maps the word evenly to [0, n).
func (k key) below(n uint64) uint64 {
	high, _ := bits.Mul64(uint64(k), n)
	return high
}

// probability maps a word evenly to the open interval (0, 1), where every quantile is finite.
func probability(word key) float64 { return (float64(word>>12) + 0.5) / (1 << 52) }

// parameterKeys gives each parameter its own stream, so that adding one leaves the others' draws alone.
func parameterKeys(seed uint64, count int) []key {
	keys := make([]key, count)
	for i := range keys {
		keys[i] = key(seed).at(uint64(i))
	}
	return keys
}

// feistelRounds is twice the four that theory asks for, since short halves mix slowly.
const feistelRounds = 8

// permute returns the place of i in the key's shuffle of [0, n), without storing the shuffle.
// A Feistel network permutes the words of n's length, and is repeated until the word is below n.
func (k key) permute(i, n uint64) uint64 {
	width := max(2, bits.Len64(n-1))
	lowBits := width / 2
	lowMask, highMask := uint64(1)<<lowBits-1, uint64(1)<<(width-lowBits)-1
	for {
		low, high := i&lowMask, i>>lowBits
		for round := uint64(0); round < feistelRounds; round += 2 {
			low = (low + splitmix.Mix(uint64(k)+high<<8+round)) & lowMask
			high = (high + splitmix.Mix(uint64(k)+low<<8+round+1)) & highMask
		}
		i = high<<lowBits | low
		if i < n {
			return i
		}
	}
}
