// Package tolerance holds the tolerances of summing up and showing results. docs/solver.md has a table of them all.
package tolerance

const (
	// ZeroContrast is above what rounding leaves of a contrast of zero, among millions of rows.
	ZeroContrast = 1e-6
	// FlatAxis is the relative range below which values differ only by rounding, and are drawn as one.
	FlatAxis = 1e-9
	// BinEdge is the share of a bin by which rounding may put a value below the edge that it is on.
	BinEdge = 1e-6
	// SameCurrentState is the relative difference within which a scenario's current state is the manifest's.
	// It is got back from two measures of a solution, each of which has the solver's error.
	SameCurrentState = 1e-6
	// SameValue is the relative difference that rounding alone explains.
	SameValue = 1e-9
	// AttainedLevel is the part of its range by which an objective may miss a level and still attain it,
	// since a solver meets a bound only to within a tolerance of its own.
	AttainedLevel = 1e-7
	// PolicyTie is the relative difference within which two policies' objectives are the same optimum
	// but for a solver's rounding.
	PolicyTie = 1e-9
	// RelativeNoise is how much a solver's rounding alone moves a value. Indices of rounding would look like findings.
	RelativeNoise = 1e-11
	// AbsoluteNoise is the same near zero.
	AbsoluteNoise = 1e-12
)
