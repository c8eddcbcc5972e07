package highs

import (
	"cmp"
	"math"
)

// Options are the settings of one run. The zero value is HiGHS's defaults, but for a gap of 0 and no feasibility jump.
type Options struct {
	Gap        float64 // relative
	Seconds    float64 // the time limit; 0 for none
	Nodes      int32   // the most branch-and-bound nodes; 0 for no limit
	Iterations int32   // the most simplex iterations; 0 for no limit

	// Tolerances; 0 for HiGHS's own.
	Primal, Dual, Integer float64

	NoPresolve    bool
	KeepParallel  bool // presolve leaves parallel rows and columns alone
	PrimalSimplex bool // suits a kept basis whose costs have changed
	InteriorPoint bool // with crossover, so the result is still a vertex
}

func (h *Instance) configure(o Options) {
	h.options = o
	h.setBool("output_flag", false)
	h.setInt("threads", 1)
	// By default HiGHS drops coefficients up to 1e-9; this is the least it accepts.
	h.setDouble("small_matrix_value", 1e-12)

	// This heuristic takes milliseconds, which is more than many a whole solve. 1.10 lacks it, and ignores the option.
	h.setBool("mip_heuristic_run_feasibility_jump", false)

	h.setDouble("mip_abs_gap", 0)
	h.setDouble("mip_rel_gap", o.Gap)
	h.setDouble("time_limit", cmp.Or(o.Seconds, math.Inf(1)))
	h.setInt("mip_max_nodes", cmp.Or(o.Nodes, math.MaxInt32))
	h.setInt("simplex_iteration_limit", cmp.Or(o.Iterations, math.MaxInt32))
	h.setDouble("primal_feasibility_tolerance", cmp.Or(o.Primal, 1e-7))
	h.setDouble("dual_feasibility_tolerance", cmp.Or(o.Dual, 1e-7))
	h.setDouble("mip_feasibility_tolerance", cmp.Or(o.Integer, 1e-6))

	h.setString("presolve", choose(o.NoPresolve, "off", "choose"))
	const parallelRule = 1 << 13
	h.setInt("presolve_rule_off", choose[int32](o.KeepParallel, parallelRule, 0))
	h.setString("solver", choose(o.InteriorPoint, "ipm", "choose"))
	h.setInt("simplex_strategy", choose[int32](o.PrimalSimplex, 4, 1))
}

func choose[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}
