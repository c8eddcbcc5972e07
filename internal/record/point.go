// Package record says what a solved point is: its status, its solution, and the tables and columns
// that it goes into. A Recorder turns a scenario's points into rows, and a Block carries them.
package record

import "math"

// Point is one row of `results`, without its place.
type Point struct {
	Status         Status
	Objective, Gap float64
	// Extras are the values of the analysis's own columns after `objective`.
	Extras   []float64
	Message  string
	Solution *Solution // nil if there is none; points may share one
	Duals    *NamedValues
}

// Extra is the point's value in one of the analysis's own columns. A batch leaves out a column of zeros.
func (p *Point) Extra(k int) float64 {
	switch {
	case k < len(p.Extras):
		return p.Extras[k]
	case p.Solution == nil:
		return math.NaN()
	}
	return 0
}

// Unsolved is a point with no solution.
func Unsolved(s Status, message string) Point {
	return Point{Status: s, Objective: math.NaN(), Gap: math.NaN(), Message: message}
}

// Solution is a point's decisions and measures.
type Solution struct {
	Key       int64 // equal for equal decisions
	Measures  []float64
	Variables NamedValues // the nonzeros, if they are kept

	count  *solutionCount // the recorder's entry for it, once recorded
	number int64          // its position in a batch, from 1, once encoded
}

// Recorded reports whether some recorded point had this solution.
func (s *Solution) Recorded() bool { return s.count != nil }

// NamedValues are values whose names are Names[Index[i]].
type NamedValues struct {
	Names  []string
	Index  []int64
	Values []float64
}

// Add appends a value.
func (n *NamedValues) Add(name string, value float64) {
	n.Index, n.Names, n.Values = append(n.Index, int64(len(n.Names))), append(n.Names, name), append(n.Values, value)
}
