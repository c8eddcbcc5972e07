package envelope

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func least(pieces []Affine, p []float64) (best Affine, value float64) {
	value = math.Inf(1)
	for _, piece := range pieces {
		if v, _ := piece.At(p); v < value {
			best, value = piece, v
		}
	}
	return best, value
}

// Small whole coefficients make many pieces meet in one vertex, which is what is hard.
func TestTheConfirmedEnvelopeIsTheLeastOfAllPieces(t *testing.T) {
	tie := Tie{Relative: 1e-10, LeastSize: 1}
	for seed := range uint64(400) {
		random, n := rand.New(rand.NewPCG(seed, 1)), 1+int(seed%4)
		draw := func(most int) (f Affine) {
			for range n {
				f.Slope = append(f.Slope, float64(random.IntN(2*most+1)-most))
				f.Constant += float64(random.IntN(3) * int(seed/4%2))
			}
			return f
		}
		pieces := make([]Affine, 60)
		for i := range pieces {
			pieces[i] = draw(2 + int(seed%7))
		}
		e, limit := New(slices.Repeat([]float64{-1}, n), slices.Repeat([]float64{1}, n), tie), Affine{Constant: 1}
		if seed%3 == 0 {
			limit = draw(1)
			e.Restrict(limit)
		}
		added := map[int]Affine{}
		for open := e.Unconfirmed(); len(open) > 0; open = e.Unconfirmed() {
			piece, _ := least(pieces, open[0].At)
			open[0].Confirmed = !tie.Undercuts(piece, open[0].Guess)
			added[e.Add(piece)] = piece
		}
		var found []Affine
		for _, region := range e.Regions() {
			centre := Centre(region.Vertices)
			own, _ := added[region.Piece].At(centre)
			if _, other := least(found, centre); other < own+1e-9 {
				t.Fatalf("seed %d: a region's piece is not the only least at its centre", seed)
			}
			found = append(found, added[region.Piece])
		}
		for range 300 {
			p := make([]float64, n)
			for k := range p {
				p[k] = 2*random.Float64() - 1
			}
			_, want := least(pieces, p)
			_, got := least(found, p)
			if inside, _ := limit.At(p); inside > 0 && math.Abs(got-want) > 1e-9 {
				t.Fatalf("seed %d: at %v the envelope is %v, and the least piece %v", seed, p, got, want)
			}
		}
	}
}
