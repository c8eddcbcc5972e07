package weightspace

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/splitmix"
)

// Draw fills weights, each uniform on (0, 1), from the seed and the index alone.
func Draw(seed uint64, index int64, weights []float64) {
	state := splitmix.Mix(splitmix.Mix(seed+splitmix.Golden) + uint64(index)*splitmix.Golden)
	for i := range weights {
		state += splitmix.Golden
		weights[i] = (float64(int64(splitmix.Mix(state)>>12)) + 0.5) * 0x1p-52
	}
}

// Chooser finds the best of a fixed list of vectors for any weights, without allocating.
type Chooser struct {
	// Terms on which all the vectors agree cannot change the choice, and are summed once.
	common []int
	first  []float64
	blocks [][]blockTerm
}

const lanes = 4

// blockTerm is one term's values in a block of vectors.
type blockTerm struct {
	index  int
	values [lanes]float64
}

// NewChooser takes one or more vectors of one length.
func NewChooser(vectors [][]float64) *Chooser {
	c := &Chooser{first: vectors[0], blocks: make([][]blockTerm, (len(vectors)+lanes-1)/lanes)}
	for i, value := range c.first {
		if !slices.ContainsFunc(vectors, func(vector []float64) bool { return vector[i] != value }) {
			if value != 0 {
				c.common = append(c.common, i)
			}
			continue
		}
		for block := range c.blocks {
			term := blockTerm{index: i}
			for lane := range term.values {
				// Copies of the last vector fill the last block; they tie with it and so never win.
				term.values[lane] = vectors[min(block*lanes+lane, len(vectors)-1)][i]
			}
			c.blocks[block] = append(c.blocks[block], term)
		}
	}
	return c
}

// Best returns the first vector with the least weighted sum, and that sum.
func (c *Chooser) Best(weights []float64) (best int, least float64) {
	least = math.Inf(1)
	for block, terms := range c.blocks {
		// Four sums at once keep the processor busy, where one would wait for each addition.
		var s0, s1, s2, s3 float64
		for at := range terms {
			weight, values := weights[terms[at].index], &terms[at].values
			s0, s1 = s0+float64(weight*values[0]), s1+float64(weight*values[1])
			s2, s3 = s2+float64(weight*values[2]), s3+float64(weight*values[3])
		}
		for lane, sum := range [lanes]float64{s0, s1, s2, s3} {
			if sum < least {
				best, least = block*lanes+lane, sum
			}
		}
	}
	for _, i := range c.common {
		least += float64(weights[i] * c.first[i])
	}
	return best, least
}

// Dot is the weighted sum of the first len(weights) values, the same on every processor.
func Dot(weights, values []float64) float64 {
	sum, values := 0.0, values[:len(weights)]
	for i, weight := range weights {
		sum += float64(weight * values[i])
	}
	return sum
}

// ShareInterval is Wilson's 95% interval for a share of hits in draws.
func ShareInterval(hits, draws int64) (low, high float64) {
	const z = 1.959963984540054
	n, k := float64(draws), float64(hits)
	centre, half := (k+z*z/2)/(n+z*z), z*math.Sqrt(k*(n-k)/n+z*z/4)/(n+z*z)
	return max(0, min(centre-half, k/n)), min(1, max(centre+half, k/n))
}
