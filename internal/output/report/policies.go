package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// In a crossed design every policy meets the same futures. Policies are chosen and futures happen,
// so outcomes are summed up over the futures of one policy, and never over both.

// policyColumns are the parameters that make a policy. They are nil unless the design is crossed.
func (r *result) policyColumns() []*seek.Column {
	if r.Cross == nil {
		return nil
	}
	return each(r.Cross.Columns, r.table("results").Column)
}

func (r *result) hasPolicyRegret() bool { return r.Cross != nil && r.hasRole("regret", frame.RoleVary) }

func (r *result) policyCount() string {
	return pick(r.Cross.Policies == 1, "1 policy", words.Int(r.Cross.Policies)+" policies")
}

// sampleScenarios takes whole futures where it can, so that policies are compared on the same ones.
func (r *result) sampleScenarios(most int) (scenarios []int64) {
	if r.Cross == nil || r.Partial != nil || r.Cross.Policies > int64(most) {
		return r.pickScenarios(func(all seek.Span) []int64 { return all.Sample(most) })
	}
	for _, future := range (seek.Span{To: r.Cross.Futures}).Sample(most / int(r.Cross.Policies)) {
		for policy := range r.Cross.Policies {
			scenarios = append(scenarios, future*r.Cross.Policies+policy)
		}
	}
	return scenarios
}

// policyAnswer names the safest policy, or is empty if the folder does not compare them.
func (r *result) policyAnswer() string {
	v, regret := r.regretOfPolicies(), r.table("regret")
	if !r.hasPolicyRegret() || len(v.safest(1)) == 0 {
		return ""
	}
	row, unit := v.safest(1)[0], r.objective().Unit
	answer := fmt.Sprintf("Of %s in %s, %s is the safest: its %s is never more than %s from that of a future's best policy.\n",
		r.policyCount(), words.Count(r.Cross.Futures, "future"), settings(v.columns(), row),
		words.Name(r.Analysis.Objective.Name), amount(regret.Column("worst_regret").Float(row), unit))
	if feasible := regret.Column("feasible_share").Float(row); feasible < 1 {
		answer = fmt.Sprintf("None of %s has an optimum in all %s. The safest is %s, which has one in %s of them.\nIts worst regret there is %s. ",
			r.policyCount(), words.Count(r.Cross.Futures, "future"), settings(v.columns(), row), words.Percent(feasible),
			amount(regret.Column("worst_regret").Float(row), unit))
	}
	return answer + fmt.Sprintf("It is the best in %s of the futures, and has a mean of %s.",
		words.Percent(regret.Column("best_share").Float(row)), amount(regret.Column("mean_objective").Float(row), unit))
}

// policyClause is the rangeClause of a crossed design. It gives the policies with the lowest and the highest mean.
func (r *result) policyClause() string {
	o, places, means := r.outcomes(), r.byPolicy(), map[int64]float64{}
	for policy := range places {
		means[policy] = o.spreadAt(0, places[policy]).mean()
	}
	policies := slices.Sorted(maps.Keys(places))
	slices.SortStableFunc(policies, func(a, b int64) int { return cmp.Compare(means[a], means[b]) })
	describe := func(policy int64) string {
		s := o.spreadAt(0, places[policy])
		text := amount(s.quantile(1), o.fields[0].Unit)
		if s.varies() {
			text = "from " + words.Number(s.quantile(0)) + " to " + text
		}
		futures := words.Count(r.Cross.Futures, "future")
		if solved := int64(len(places[policy])); solved < r.Cross.Futures {
			futures = pick(o.isSample, "a sample of ", "") + words.Int(solved) + " of " + futures
		}
		return text + " with " + settings(r.policyColumns(), r.firstRow(o.scenarios[places[policy][0]])) + " (" + futures + ")"
	}
	clause := "is " + describe(policies[0])
	if len(policies) > 1 {
		clause += ", and " + describe(policies[len(policies)-1])
	}
	if len(policies) > 2 {
		clause += "; of " + r.policyCount() + ", these have the lowest and the highest mean"
	}
	return clause
}

// byPolicy lists, for each policy, the places among the outcomes of the futures in which it has an optimum.
func (r *result) byPolicy() map[int64][]int {
	places := map[int64][]int{}
	for i, scenario := range r.outcomes().scenarios {
		places[scenario%r.Cross.Policies] = append(places[scenario%r.Cross.Policies], i)
	}
	return places
}

func (o *outcomes) spreadAt(field int, places []int) spread {
	return spreadOf(each(places, func(i int) float64 { return o.columns[field][i] }))
}

func (s spread) mean() float64 {
	if len(s) == 0 {
		return math.NaN()
	}
	return stat.Mean(s, nil)
}

// policyRanges gives the first outcome's range over the futures, for the first policies.
func (r *result) policyRanges(most int) *table {
	o, places := r.outcomes(), r.byPolicy()
	policies := slices.DeleteFunc(slices.Collect(seek.Span{To: r.Cross.Policies}.Head(most).Each()), func(policy int64) bool { return places[policy] == nil })
	t := &table{Title: "By policy: the " + label(o.fields[0]) + " over the futures", Note: o.explanation}
	t.addSettings(head(r.policyColumns(), tipSettings), each(policies, func(policy int64) int64 { return r.firstRow(o.scenarios[places[policy][0]]) }))
	t.add(column{"futures", "with an optimum", true}, each(policies, func(policy int64) string { return words.Int(len(places[policy])) }))
	spreads := each(policies, func(policy int64) spread { return o.spreadAt(0, places[policy]) })
	t.addNumbers(frame.Field{Name: "least"}, each(spreads, func(s spread) float64 { return s.quantile(0) }))
	t.addNumbers(frame.Field{Name: "mean"}, each(spreads, spread.mean))
	t.addNumbers(frame.Field{Name: "greatest"}, each(spreads, func(s spread) float64 { return s.quantile(1) }))
	if o.isSample {
		t.note("This rests on %s.", r.basis())
	}
	t.noteRest(len(policies), r.Cross.Policies, "policies", "results")
	return t
}

func (r *result) drawPolicies(p *page) {
	if r.Cross == nil {
		return
	}
	p.section("The policies")
	p.say("Each of %s meets the same %s.", r.policyCount(), words.Count(r.Cross.Futures, "future"))
	if v, regret := r.regretOfPolicies(), r.table("regret"); r.hasPolicyRegret() {
		p.table(v.ranking(2 * summaryRows))
		if g := rowGrid(regret, regret.All(), v.columns()); g != nil {
			r.drawRegret(p, g)
		}
		p.figure(v.bestShareFigure())
	}
	r.drawPolicyMeans(p)
	p.table(r.policyRanges(pageRows))
}

// drawRegret draws the worst regret over the policies, and how often each is feasible if that differs.
func (r *result) drawRegret(p *page, g *grid) {
	worst, feasible := g.table.Column("worst_regret"), g.table.Column("feasible_share")
	fields := []frame.Field{{Name: "worst regret", Unit: worst.Unit}, {Name: "futures with an optimum", Unit: "%"}}
	cells := newGridCells(p, g, fields, policyTitle, func(row int64) []float64 { return []float64{worst.Float(row), 100 * feasible.Float(row)} })
	if low, high := limits(feasible, g.cells); low == high {
		cells.draw([]int{0})
	} else if cells.draw([]int{0, 1}) {
		p.caption("Regret leaves out the futures in which a policy has no optimum, so one that often fails can look better than it is.")
	}
}

func policyTitle(policy int64) string { return "Policy " + id(policy) }

func (r *result) drawPolicyMeans(p *page) {
	o, places := r.outcomes(), r.byPolicy()
	g := findGrid(&grid{table: r.table("results"), cells: seek.Span{To: r.Cross.Policies}, row: r.firstRow}, r.policyColumns())
	if g == nil || r.Partial != nil || r.Cross.Policies > sampledScenarios {
		return
	}
	fields := each(o.fields, func(f frame.Field) frame.Field { return frame.Field{Name: "mean " + f.Name, Unit: f.Unit} })
	cells := newGridCells(p, g, fields, policyTitle, func(policy int64) (means []float64) {
		for k := range fields {
			means = append(means, o.spreadAt(k, places[policy]).mean())
		}
		return means
	})
	if cells.draw(o.varying(0)) {
		p.caption("A mean is over the futures in which that policy has an optimum%s.", pick(o.isSample, ", in "+r.basis(), ""))
	}
}
