package hazwaste

import "github.com/ecosweep/ecosweep/models"

// reduction is a step of source reduction: a share of a waste that can be avoided at a cost a tonne.
type reduction struct {
	step            string
	size            int // of the firms that can take it, or every
	share, unitCost float64
}

// technology is another way for a firm to produce. It multiplies each waste by a factor.
type technology struct {
	name    string
	size    int // of the firms that can switch to it, or every
	cost    float64
	factors []float64 // by waste
}

// technologySwitch is a firm's choice of a technology.
type technologySwitch struct {
	*technology
	chosen int // variable
}

// matches reports whether two indexes, either of which may be every, can be the same.
func matches(a, b int) bool { return a == every || b == every || a == b }

func (a *area) readReductions() {
	t := a.in.Table("reductions")
	a.reductions = make([][]reduction, len(a.wastes))
	avoidable := matrix(len(a.wastes), len(a.sizes), 0)
	for row, waste := range t.Texts("waste") {
		w := a.find("wastes", waste)
		r := reduction{
			step: t.Texts("step")[row], size: a.find("firms", t.Texts("firm")[row]),
			share: t.Numbers("share")[row], unitCost: t.Numbers("unit_cost")[row],
		}
		a.reductions[w] = append(a.reductions[w], r)
		for size := range a.sizes {
			if !matches(r.size, size) {
				continue
			}
			avoidable[w][size] += r.share
			if avoidable[w][size] > 1+roundingSlack {
				a.fault(t, row, "share", "the steps of %q sum to %.6g for %q firms, and may not exceed 1", waste, avoidable[w][size], a.sizes[size])
				break
			}
		}
	}
}

func (a *area) readTechnologies() {
	t := a.in.Table("technologies")
	factors := matrix(t.Len(), len(a.wastes), 1)
	for row, name := range t.Texts("technology") {
		for _, waste := range t.Wide() {
			factors[row][a.find("wastes", waste)] = t.Numbers(waste)[row]
		}
		a.technologies = append(a.technologies, technology{
			name: name, size: a.find("firms", t.Texts("firm")[row]), cost: t.Numbers("switch_cost")[row], factors: factors[row],
		})
	}
}

// largestFactor is the most that firms of a size can multiply a waste by: a technology may trade
// one waste for another.
func (a *area) largestFactor(size, waste int) float64 {
	largest := 1.0
	for _, t := range a.technologies {
		if matches(t.size, size) {
			largest = max(largest, t.factors[waste])
		}
	}
	return largest
}

// addSwitches lets a firm change to at most one other technology.
func (b *builder) addSwitches(f *firm) {
	var count models.Expr
	for i := range b.technologies {
		if t := &b.technologies[i]; matches(t.size, f.size) {
			chosen := b.problem.AddInteger(f.name("switch", t.name), 0, 1)
			b.firmCost.Add(chosen, t.cost)
			count.Add(chosen, 1)
			f.switches = append(f.switches, technologySwitch{technology: t, chosen: chosen})
		}
	}
	if len(f.switches) > 1 {
		b.problem.AddRow(f.name("one_technology"), -unlimited, count, 1)
	}
}

// addGeneration returns the tonnes of a waste that a firm has to manage: what its technology
// makes, less the steps of reduction that it takes. Each step is a share of the former.
func (b *builder) addGeneration(f *firm, w int) models.Expr {
	made := models.Expr{Constant: f.base[w]}
	for _, s := range f.switches {
		made.Add(s.chosen, (s.factors[w]-1)*f.base[w])
	}
	var generated models.Expr
	generated.AddExpr(made, 1)
	for _, r := range b.reductions[w] {
		if matches(r.size, f.size) {
			x := b.problem.AddVariable(f.name("reduce", b.wastes[w], r.step), 0, unlimited)
			limit := single(x)
			limit.AddExpr(made, -r.share)
			b.problem.AddRow(f.name("reduction_limit", b.wastes[w], r.step), -unlimited, limit, 0)
			b.firmCost.Add(x, r.unitCost)
			generated.Add(x, -1)
		}
	}
	return generated
}
