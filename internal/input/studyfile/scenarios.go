package studyfile

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/design"
)

var (
	designs = variants{
		noun: "design", selector: "design", fallback: design.Grid,
		common: []string{"vary", "cross", "seed", "files", "verify", "tolerance"},
		kinds: []variant{
			{design.Grid, nil},
			{design.Table, append([]string{"path"}, formatKeys...)},
			{design.Files, []string{"path"}},
			{design.Random, []string{"samples", "correlate"}},
			{design.LHS, []string{"samples", "correlate"}},
			{design.Sobol, []string{"samples"}},
			{design.Morris, []string{"samples", "levels"}},
		},
	}
	levelKeys     = []string{"values", "range"}
	valueKeys     = slices.Concat(levelKeys, design.Distributions())
	parameterKeys = slices.Concat(valueKeys, samplingKeys, []string{"target", "mode", "unit", "each", "files"})
	rangeKeys     = []string{"from", "to", "step", "points"}
	modeWords     = []string{string(ModeSet), string(ModeScale), string(ModeAdd)}
)

const (
	defaultMorrisLevels = 4 // the usual choice in the literature
	maxMorrisLevels     = 1000
)

func (p *parser) scenarios(n *node) *Scenarios {
	if n == nil {
		return nil
	}
	s := p.futures(n)
	s.Correlate = p.correlations(n.get("correlate"))
	s.Vary = append(s.Vary, p.policies(n.get("cross"), s.Vary)...)
	return s
}

func (p *parser) futures(n *node) *Scenarios {
	s := &Scenarios{Place: p.place(n), Design: p.choose(n, designs), Seed: p.seed(n.get("seed"))}
	if n.shape != mapping {
		return s
	}
	p.modelFiles(n, s)
	if s.Design == design.Files {
		return s
	}
	if s.Design == design.Table {
		s.Path, s.Format = p.text(p.require(n, "path", "scenarios.csv"), "a path"), p.format(n)
		s.Vary = p.parameters(n.get("vary"), p.noValues)
		return s
	}
	if s.Design == design.Grid && n.get("vary") == nil && n.get("verify") != nil {
		return s // one scenario, with exports that verify a leader's choices
	}
	read := p.sampledValues
	if s.Design == design.Grid {
		read = p.levelsOnly("a grid takes values or range; to sample a distribution, set design to random, lhs, sobol or morris")
	} else if s.Design != "" {
		s.Samples = p.count(p.require(n, "samples", "1000"), 1, design.MaxPoints)
	}
	if s.Design == design.Morris {
		s.Levels = p.morrisLevels(n.get("levels"))
	}
	s.Vary = p.someParameters(p.require(n, "vary", "{interest: {values: [0.04, 0.06]}}"), read)
	return s
}

func (p *parser) morrisLevels(n *node) int {
	if n == nil {
		return defaultMorrisLevels
	}
	levels := p.count(n, 2, maxMorrisLevels)
	if levels%2 != 0 {
		p.fail(n, "must be even, so that every level is equally likely")
	}
	return int(levels)
}

// valuesReader reads the values of an entry of `vary` or `choose`. It returns nil after a fault.
type valuesReader func(entry *node) design.Values

func (p *parser) someParameters(n *node, read valuesReader, furtherKeys ...string) []Parameter {
	if n != nil && (n.shape == null || n.shape == mapping && len(n.children) == 0) {
		p.fail(n, "is empty; give at least one entry, such as tax: {values: [0, 50]}")
	}
	return p.parameters(n, read, furtherKeys...)
}

func (p *parser) parameters(n *node, read valuesReader, furtherKeys ...string) []Parameter {
	entries := p.children(n, mapping, "lines of name: {values: […]}")
	if len(entries) > design.MaxParameters {
		p.fail(n, "has %d entries, and the limit is %d", len(entries), design.MaxParameters)
		return nil
	}
	var parameters []Parameter
	for _, entry := range entries {
		if entry.shape == null || p.object(entry, slices.Concat(parameterKeys, furtherKeys)) {
			parameters = append(parameters, p.parameter(entry, read))
		}
	}
	return parameters
}

func (p *parser) parameter(entry *node, read valuesReader) Parameter {
	parameter := Parameter{
		Name:    p.name(entry),
		Targets: p.someTexts(entry.get("target"), "an address"),
		Mode:    Mode(p.word(entry.get("mode"), modeWords, string(ModeSet))),
		Unit:    p.text(entry.get("unit"), "a unit").Value,
		Values:  read(entry),
		Each:    p.each(entry),
	}
	parameter.Files = p.exports(entry, parameter.Values)
	if parameter.Mode.needsNumbers() && parameter.Values != nil && parameter.Values.IsText() {
		p.fail(entry, "the mode %s needs numbers, but some values are text", parameter.Mode)
	}
	return parameter
}

func (m Mode) needsNumbers() bool { return m == ModeScale || m == ModeAdd }

// exactlyOne returns the mapping's value for the only one of the keys that it has, or fails.
func (p *parser) exactlyOne(n *node, keys []string) *node {
	var found *node
	for _, child := range n.children {
		if !slices.Contains(keys, child.key) {
			continue
		}
		if found != nil {
			p.fail(child, "give either %s or %s, not both", found.key, child.key)
			return nil
		}
		found = child
	}
	if found == nil && !misspelt(n, keys...) {
		p.fail(n, "needs one of the keys %s", inWords(keys, "or"))
	}
	return found
}

func (p *parser) noValues(entry *node) design.Values {
	for _, key := range slices.Concat(valueKeys, samplingKeys, []string{"each"}) {
		if n := entry.get(key); n != nil {
			p.fail(n, "a table design takes its values from the table; an entry gives only target, mode and unit")
		}
	}
	return nil
}

func (p *parser) levelsOnly(refusal string) valuesReader {
	return func(entry *node) design.Values {
		for _, name := range design.Distributions() {
			if n := entry.get(name); n != nil {
				p.fail(n, "%s", refusal)
				return nil
			}
		}
		p.refuseSampling(entry)
		return p.levels(p.exactlyOne(entry, levelKeys), p.value)
	}
}

func (p *parser) anyValues(entry *node) design.Values {
	n := p.exactlyOne(entry, valueKeys)
	if n == nil || slices.Contains(levelKeys, n.key) {
		return p.levels(n, p.value)
	}
	var arguments []float64
	listed := p.list(n, p.numeric)
	for _, value := range listed {
		arguments = append(arguments, value.Number)
	}
	if listed == nil {
		return nil
	}
	distribution, err := design.NewDistribution(n.key, arguments)
	if err != nil {
		p.failOn(n, err)
		return nil
	}
	return distribution
}

// levels reads the node under `values` or `range`. It returns nil after a fault.
func (p *parser) levels(n *node, read valueReader) design.Levels {
	if n == nil {
		return nil
	}
	if n.key == "range" {
		return p.numberRange(n)
	}
	if listed := p.list(n, read); listed != nil {
		return listed
	}
	return nil
}

// list reads a list that is not empty. It returns nil after a fault.
func (p *parser) list(n *node, read valueReader) design.List {
	if n.shape != list {
		p.expected(n, "a list such as [1, 2]")
		return nil
	}
	if len(n.children) == 0 {
		p.fail(n, "the list is empty")
		return nil
	}
	listed, before := make(design.List, len(n.children)), len(p.faults)
	for i, item := range n.children {
		listed[i], _ = read(item)
	}
	if len(p.faults) > before {
		return nil
	}
	return listed
}

func (p *parser) numberRange(n *node) design.Levels {
	if !p.object(n, rangeKeys) {
		return nil
	}
	from, hasFrom := p.number(p.require(n, "from", "0"))
	to, hasTo := p.number(p.require(n, "to", "10"))
	step, hasStep := p.number(n.get("step"))
	points := p.count(n.get("points"), 1, design.MaxPoints)
	if p.exactlyOne(n, []string{"step", "points"}) == nil || !hasFrom || !hasTo || !hasStep && points == 0 {
		return nil
	}
	r, err := design.RangeByPoints(from, to, points)
	if hasStep {
		r, err = design.RangeByStep(from, to, step)
	}
	if err != nil {
		p.failOn(n, err)
		return nil
	}
	return r
}
