package modelfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/models"
)

// Older versions of Pyomo hold their variable at 1 with a row rather than with bounds.
const (
	pyomoConstant    = "ONE_VAR_CONSTANT"
	PyomoConstantRow = "c_e_" + pyomoConstant
)

var (
	// PyPSA's and linopy's, PuLP's, Gurobi's and ours. A user's own variable may have such a name, but is not fixed.
	carrierName = regexp.MustCompile(`^(objective_constant(\(\))?(#\d+)?|__dummy|Constant|constant(_\d+)?)$`)
	// Unless asked for names, linopy numbers its variables, and only its place in the model tells PyPSA's.
	numberedName = regexp.MustCompile(`^x\d+$`)
)

// ConstantCarriers lists the variables that a modelling tool added only to carry a constant, in order.
func ConstantCarriers(p *models.Problem) []int {
	var carriers, numbered []int
	for j, v := range p.Variables {
		switch {
		case v.Name == pyomoConstant:
			carriers = append(carriers, j)
		case v.Lower != v.Upper:
		case strings.HasPrefix(v.Name, "x") && v.Lower != 0 && numberedName.MatchString(v.Name):
			numbered = append(numbered, j)
		case carrierName.MatchString(v.Name):
			carriers = append(carriers, j)
		}
	}
	carriers = append(carriers, onlySubtracted(p, numbered)...)
	slices.Sort(carriers)
	return carriers
}

// onlySubtracted keeps the variables that are in no row and have the coefficient -1 in the objective.
func onlySubtracted(p *models.Problem, variables []int) []int {
	if len(variables) == 0 || len(p.Measures) == 0 {
		return nil
	}
	fits := make([]bool, len(p.Variables))
	for _, term := range p.Measures[0].Expr.Terms {
		fits[term.Var] = term.Coef == -1
	}
	for i := range p.Rows {
		for _, term := range p.Rows[i].Terms {
			fits[term.Var] = false
		}
	}
	return slices.DeleteFunc(variables, func(j int) bool { return !fits[j] })
}
