package studyfile

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

var (
	senseKeys     = []string{"minimize", "maximize"}
	objectiveKeys = slices.Concat(senseKeys, []string{"step"})
	leaderKeys    = slices.Concat(senseKeys, []string{"choose", "constraints"})
	tieWords      = []string{"optimistic", "pessimistic"}
	analyses      = variants{
		noun: "analysis", selector: "kind",
		kinds: []variant{
			{Solve, senseKeys},
			{Frontier, []string{"objectives", "points", "limits"}},
			{Weights, []string{"draws", "seed", "terms", "tradeoff"}},
			{Bilevel, []string{"leader", "follower", "ties", "tradeoff"}},
		},
	}
)

const (
	exact = "exact"
	// maxObjectives is far beyond what a frontier can show: 2 levels of each already make 2^31 points.
	maxObjectives = 32
)

func (p *parser) analysis(n *node) Analysis {
	if n == nil {
		return Analysis{Kind: Text{Value: Solve, Place: inputerr.Place{File: p.file}}}
	}
	a := Analysis{Kind: Text{Value: p.choose(n, analyses), Place: p.place(n)}}
	switch a.Kind.Value {
	case Solve:
		if n.get("minimize") != nil || n.get("maximize") != nil {
			a.Goal = new(p.sense(n))
		}
	case Frontier:
		p.frontier(n, &a)
	case Weights:
		a.Draws, a.Exact = p.countOrExact(p.require(n, "draws", "1000, or draws: exact"), 1)
		a.Seed = p.seed(n.get("seed"))
		a.Terms = p.someTexts(n.get("terms"), "a term's name")
		a.Tradeoff = p.goals(n.get("tradeoff"), senseKeys)
	case Bilevel:
		p.bilevel(n, &a)
	}
	return a
}

// sense reads the `minimize` or `maximize` of a mapping.
func (p *parser) sense(n *node) Goal {
	chosen := p.exactlyOne(n, senseKeys)
	return Goal{Expression: p.text(chosen, anExpression), Maximize: chosen != nil && chosen.key == "maximize"}
}

// goal reads a mapping that holds a sense among the valid keys.
func (p *parser) goal(n *node, valid []string) Goal {
	if n.shape != mapping {
		p.expected(n, "a goal such as {minimize: cost}")
		return Goal{}
	}
	p.object(n, valid)
	goal := p.sense(n)
	if slices.Contains(valid, "step") {
		var given bool
		if goal.Step, given = p.number(n.get("step")); given && goal.Step <= 0 {
			p.expected(n.get("step"), "a number above 0")
		}
	}
	return goal
}

const goalList = "a list such as [{minimize: cost}, {minimize: co2}]"

func (p *parser) goals(n *node, valid []string) []Goal {
	items := p.children(n, list, goalList)
	if len(items) > maxObjectives {
		p.fail(n, "has %d goals, and the limit is %d", len(items), maxObjectives)
		return nil
	}
	var goals []Goal
	for _, item := range items {
		goal := p.goal(item, valid)
		if text := goal.Expression.Value; text != "" && slices.Contains(expressions(goals), text) {
			p.fail(item, "%q is listed twice", abbreviate(text))
		}
		goals = append(goals, goal)
	}
	return goals
}

func expressions(goals []Goal) []string {
	texts := make([]string, len(goals))
	for i, goal := range goals {
		texts[i] = goal.Expression.Value
	}
	return texts
}

func (p *parser) countOrExact(n *node, least int64) (count int64, isExact bool) {
	switch {
	case n == nil:
	case n.text == exact:
		return 0, true
	case decimalNumber.MatchString(n.text):
		return p.count(n, least, design.MaxPoints), false
	default:
		p.expected(n, `a whole number or "exact"`)
	}
	return 0, false
}

func (p *parser) frontier(n *node, a *Analysis) {
	objectives, points := p.require(n, "objectives", "[{minimize: cost}, {minimize: co2}]"), n.get("points")
	a.Objectives = p.goals(objectives, objectiveKeys)
	a.Points, a.Exact = p.countOrExact(points, 2)
	if objectives != nil && (objectives.shape == list || objectives.shape == null) && len(objectives.children) < 2 {
		p.fail(objectives, "a frontier needs at least two objectives; for one, use kind: solve")
	}
	before := len(p.faults)
	names := expressions(a.Objectives)
	a.Limits = p.limits(n.get("limits"), names)
	switch {
	case len(p.faults) > before || len(names) < 2:
	case a.Exact && len(a.Limits) > 0:
		p.fail(points, "an exact frontier finds its own levels; give either points: exact or limits")
	case points != nil && len(a.Limits) == len(names)-1:
		p.fail(points, "would have no effect, as limits gives the levels of every bounded objective; give one or the other")
	case points == nil && len(a.Limits) < len(names)-1 && (n.get("limits") != nil || !misspelt(n, "points", "limits")):
		p.fail(n, "a frontier needs points: 100, points: exact, or limits for each objective after the first")
	}
}

func (p *parser) limits(n *node, objectives []string) []Limit {
	var limits []Limit
	for _, entry := range p.children(n, mapping, "lines of objective: {values: […]}") {
		switch position := slices.Index(objectives, entry.key); {
		case len(objectives) < 2 || slices.Contains(objectives, ""):
		case position == 0:
			p.fail(entry, "the first objective is optimised, not bounded; limits are for %s", inWords(objectives[1:], "and"))
		case position < 0:
			p.fail(entry, "%q is not an objective%s", abbreviate(entry.key), inputerr.Suggest(entry.key, objectives[1:]))
		}
		if p.object(entry, levelKeys) {
			limits = append(limits, Limit{Name: p.name(entry), Levels: p.levels(p.exactlyOne(entry, levelKeys), p.numeric)})
		}
	}
	return limits
}

func (p *parser) bilevel(n *node, a *Analysis) {
	if leader := p.require(n, "leader", "{maximize: toll * flow, choose: {toll: {values: [0, 5]}}}"); p.object(leader, leaderKeys) {
		a.Leader = p.sense(leader)
		a.Choose = p.someParameters(p.require(leader, "choose", "{toll: {values: [0, 5]}}"),
			p.levelsOnly("the leader tries every combination, so a choice takes values or range, not a distribution"))
		a.Constraints = p.texts(leader.get("constraints"), aConstraint)
	}
	if follower := n.get("follower"); follower != nil {
		a.Follower = new(p.goal(follower, senseKeys))
	}
	a.Pessimistic = p.word(n.get("ties"), tieWords, "") == "pessimistic"
	a.Tradeoff = p.goals(n.get("tradeoff"), senseKeys)
}

// pointsPerScenario is as much as is known before the run: an exact analysis counts as 1.
func (a *Analysis) pointsPerScenario() float64 {
	grid := design.Plan{Kind: design.Grid, Values: valuesOf(a.Choose)}
	for _, limit := range a.Limits {
		grid.Values = append(grid.Values, limit.Levels)
	}
	points := grid.Len() * float64(max(1, a.Draws))
	for range len(a.Objectives) - 1 - len(a.Limits) {
		points *= float64(max(1, a.Points))
	}
	return points
}
