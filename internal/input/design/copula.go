package design

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/tolerance"
)

// Correlation is Spearman's rank correlation between two parameters, given by position.
type Correlation struct {
	A, B int
	Rank float64
}

// CorrelationError says why one of a plan's correlations cannot be had.
type CorrelationError struct {
	Index int // in Plan.Correlations
	Cause string
}

func (e *CorrelationError) Error() string { return e.Cause }

// ErrImpossibleCorrelations says that each correlation can be had, but not all together.
var ErrImpossibleCorrelations = errors.New("these correlations cannot hold together")

const (
	// maxCorrelated bounds the parameters that take part, as their matrix is dense.
	maxCorrelated = 1000
	// rankSlack is how far a rank correlation may be missed. At the edge of what is possible, normal
	// variables fall short by up to the greatest value of 2 sin(πρ/6) − ρ, which is 0.018.
	rankSlack = 0.02
	// fewLevels is the number of equally likely values from which their ties move a rank correlation by under 0.001.
	fewLevels = 32
	// bisections gives a correlation to 1e-9.
	bisections = 30
)

// copula is a Gaussian copula: independent normal scores are mixed, and each is mapped to its margin.
type copula struct {
	members []int       // the parameters that take part, ascending
	mixing  [][]float64 // the Cholesky factor of their scores' correlations
}

// newCopula finds the correlations of normal scores that give the rank correlations, as NORTA does.
// It puts the members' listed values in rising order, since ranks follow that order.
func newCopula(values []Values, correlations []Correlation) (*copula, error) {
	c := &copula{}
	for _, pair := range correlations {
		c.members = append(c.members, pair.A, pair.B)
	}
	slices.Sort(c.members)
	c.members = slices.Compact(c.members)
	if len(c.members) > maxCorrelated {
		return nil, fmt.Errorf("%d parameters are correlated, and the limit is %d", len(c.members), maxCorrelated)
	}
	for _, member := range c.members {
		values[member] = ascending(values[member])
	}
	ranks, scores := identity(len(c.members)), identity(len(c.members))
	for i, pair := range correlations {
		score, err := scoreCorrelation(values[pair.A], values[pair.B], pair.Rank)
		if err != nil {
			return nil, &CorrelationError{i, err.Error()}
		}
		a, _ := slices.BinarySearch(c.members, min(pair.A, pair.B))
		b, _ := slices.BinarySearch(c.members, max(pair.A, pair.B))
		ranks[b][a], scores[b][a] = pair.Rank, score
	}
	c.mixing = nearestFactor(scores, ranks)
	if c.mixing == nil {
		return nil, ErrImpossibleCorrelations
	}
	return c, nil
}

// nearestFactor factors the scores' correlations. Where the ranks are possible and these just fail
// to be, it moves them towards the ranks by the least that serves. It returns nil if nothing does.
func nearestFactor(scores, ranks [][]float64) [][]float64 {
	if cholesky(ranks) == nil {
		return nil
	}
	const steps = 8
	blend := identity(len(scores))
	for step := range steps + 1 {
		for i, row := range scores {
			for j, score := range row {
				move := float64((ranks[i][j] - score) * float64(step) / steps)
				if math.Abs(move) > rankSlack {
					return nil
				}
				blend[i][j] = score + move
			}
		}
		if factor := cholesky(blend); factor != nil {
			return factor
		}
	}
	return nil
}

// identity returns the lower triangle of the unit matrix.
func identity(size int) [][]float64 {
	rows := make([][]float64, size)
	for i := range rows {
		rows[i] = make([]float64, i+1)
		rows[i][i] = 1
	}
	return rows
}

// cholesky factors a matrix given by its lower triangle, or returns nil if it has a negative eigenvalue.
// Unlike gonum's it takes a singular one, as a correlation of 1 gives, and rounds alike on every processor.
func cholesky(matrix [][]float64) [][]float64 {
	factor := identity(len(matrix))
	for i, row := range factor {
		for j := range row {
			rest := matrix[i][j] - dot(row[:j], factor[j])
			switch {
			case j == i && rest < -tolerance.SingularPivot, j < i && factor[j][j] == 0 && rest*rest > tolerance.SingularPivot:
				return nil
			case j == i && rest > tolerance.SingularPivot:
				row[j] = math.Sqrt(rest)
			case j == i || factor[j][j] == 0:
				row[j] = 0
			default:
				row[j] = rest / factor[j][j]
			}
		}
	}
	return factor
}

// dot multiplies a with the start of b.
func dot(a, b []float64) (sum float64) {
	for i, value := range a {
		sum += float64(value * b[i])
	}
	return sum
}

// ascending returns listed numbers in rising order, each once, with the chances that they had.
func ascending(values Values) Values {
	weighted, isWeighted := values.(*Weighted)
	if listed, isList := values.(List); isList {
		weighted = &Weighted{Listed: listed, Weights: slices.Repeat([]float64{1}, len(listed))}
	} else if !isWeighted {
		return values
	}
	if weighted.IsText() {
		return values
	}
	chances := map[float64]float64{}
	var distinct List
	for i, value := range weighted.Listed {
		if _, seen := chances[value.Number]; !seen {
			distinct = append(distinct, value)
		}
		chances[value.Number] += weighted.Weights[i]
	}
	slices.SortFunc(distinct, func(a, b spreadsheet.Value) int { return cmp.Compare(a.Number, b.Number) })
	weights := make([]float64, len(distinct))
	for i, value := range distinct {
		weights[i] = chances[value.Number]
	}
	sorted, _ := NewWeighted(distinct, weights) // sums of valid weights are valid
	return sorted
}

// rankSteps is a parameter's mean rank, from 0 to 1, as a step function of its normal score.
type rankSteps struct {
	at, rise []float64
	variance float64
	// loading scales the score. A continuous rank Φ(z) is the chance that z exceeds another normal
	// variable w, so it acts as a single step in (z − w)/√2.
	loading float64
}

func stepsOf(values Values) rankSteps {
	var upTo []float64
	switch values := values.(type) {
	case *Weighted:
		upTo = values.upTo
	case *Range:
		for i := int64(1); i <= values.Len() && values.Len() <= fewLevels; i++ {
			upTo = append(upTo, float64(i)/float64(values.Len()))
		}
	}
	steps, before, likeliest := rankSteps{variance: 1.0 / 12, loading: 1}, 0.0, 0.0
	for i, cumulative := range upTo {
		chance := cumulative - before
		steps.variance -= chance * chance * chance / 12
		if i+1 < len(upTo) {
			steps.at = append(steps.at, mathext.NormalQuantile(insideUnit(cumulative)))
			steps.rise = append(steps.rise, (upTo[i+1]-before)/2)
		}
		before, likeliest = cumulative, max(likeliest, chance)
	}
	if likeliest < 1.0/fewLevels {
		return rankSteps{at: []float64{0}, rise: []float64{1}, variance: 1.0 / 12, loading: 1 / math.Sqrt2}
	}
	return steps
}

// rankCorrelation is that of two parameters whose normal scores have the correlation r.
// The covariance of two steps is Sheppard's integral for the bivariate normal distribution.
func rankCorrelation(a, b rankSteps, r float64) float64 {
	const nodes = 64
	angle := math.Asin(r * a.loading * b.loading)
	covariance := quad.Fixed(func(theta float64) (sum float64) {
		sin, cos := math.Sincos(math.Copysign(theta, angle))
		for i, s := range a.at {
			for j, t := range b.at {
				sum += a.rise[i] * b.rise[j] * math.Exp(-(s*s+t*t-2*s*t*sin)/(2*cos*cos))
			}
		}
		return sum / (2 * math.Pi)
	}, 0, math.Abs(angle), nodes, nil, 0)
	return math.Copysign(covariance, angle) / math.Sqrt(a.variance*b.variance)
}

// scoreCorrelation returns the correlation of normal scores that gives two parameters a rank correlation.
func scoreCorrelation(first, second Values, rank float64) (float64, error) {
	if first.IsText() || second.IsText() {
		return 0, errors.New("text has no order, and so no rank correlation")
	}
	a, b := stepsOf(first), stepsOf(second)
	switch {
	case len(a.at) == 0 || len(b.at) == 0:
		return 0, errors.New("a parameter with one value has no rank correlation")
	case rank == 0 || math.Abs(rank) == 1 && a.loading < 1 && b.loading < 1:
		return rank, nil
	case a.loading < 1 && b.loading < 1:
		return 2 * math.Sin(math.Pi*rank/6), nil
	}
	near, far := 0.0, math.Copysign(1, rank)
	if most := rankCorrelation(a, b, far); math.Abs(rank) > math.Abs(most)+rankSlack {
		return 0, fmt.Errorf("with so few values the ranks tie, and their correlation cannot pass %.2f", most)
	}
	for range bisections {
		middle := (near + far) / 2
		if math.Abs(rankCorrelation(a, b, middle)) < math.Abs(rank) {
			near = middle
		} else {
			far = middle
		}
	}
	return far, nil
}
