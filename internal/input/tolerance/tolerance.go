// Package tolerance holds the tolerances of reading a study and its model. docs/solver.md has a table of them all.
package tolerance

const (
	// SingularPivot is the size up to which a pivot of a correlation matrix is rounding.
	SingularPivot = 1e-10
	// LeastMass is the least probability between a distribution's bounds. Less is a slip, such as
	// bounds on the logarithm of a lognormal value, and leaves too few digits to tell draws apart.
	LeastMass = 1e-12
	// RangeEnd is the part of a step by which a range may miss its end and still include it,
	// as it does with a step of 0.3333333333.
	RangeEnd = 1e-6
	// ZeroDivisor is the share of its terms' sizes below which a divisor is their rounding, and so zero.
	ZeroDivisor = 1e-12
	// Zero is the size below which a variable's value is a solver's rounding.
	Zero = 1e-11
	// CoefficientNoise is the relative rounding of a coefficient after some arithmetic.
	CoefficientNoise = 1e-13
	// MostCoefficientNoise keeps a large coefficient with a true fraction from counting as whole.
	MostCoefficientNoise = 1e-4
	// CellRounding is how far arithmetic may leave a count from a whole number, or a fraction
	// outside 0 to 1: 0.1 × 30 is not exactly 3.
	CellRounding = 1e-12
	// ExportRounding is the relative error of a number in a file, since writers keep 12 to 17 digits.
	ExportRounding = 1e-11
	// FilesEnd is the share of the files' range by which a computed value may miss an end, as 0.1 + 0.2 misses 0.3.
	FilesEnd = 1e-12
	// Whole is how far from a whole number solvers still take a value for it.
	Whole = 1e-6
	// Total allows for a total of cells that were rounded when they were saved.
	Total = 1e-3
)
