package instance

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/input/modeldiff"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
)

// namedDeadParameters keeps the warnings on one screen when thousands of parameters come from one wildcard.
const namedDeadParameters = 20

// effects is what the observed instances have shown of each override.
type effects struct {
	live   []bool
	causes []string // why it changed nothing in the first instance
	// The overlaps of the last template, which most instances share.
	template *template
	overlaps *overlaps
}

// overlaps records the overrides that meet on a number, by their place in the order of application.
type overlaps struct {
	layout      *layout
	lastSetter  map[modeldiff.Number]int
	firstVaried map[modeldiff.Number]int // by a parameter that can move a 0 or an infinity
	constants   map[modeldiff.Number]float64
}

// Observe notes which parameters have an effect in an instance. It is not safe for concurrent use.
func (b *Builder) Observe(in *Instance) {
	e := &b.effects
	if e.live == nil {
		e.live, e.causes = slices.Repeat([]bool{true}, len(b.constants)), make([]string, len(b.overrides))
		e.live = append(e.live, make([]bool, len(b.overrides)-len(b.constants))...)
	}
	if e.template == in.template || !slices.Contains(e.live, false) {
		return
	}
	if e.template = in.template; e.overlaps == nil || e.overlaps.layout != in.layout {
		e.overlaps = b.findOverlaps(in.template)
	}
	for rank, i := range b.order {
		if e.live[i] {
			continue
		}
		cause := b.whyDead(in.template, rank)
		if e.live[i] = cause == ""; e.causes[i] == "" {
			e.causes[i] = cause
		}
	}
}

// DeadParameters warns of the parameters that changed nothing in any observed instance.
func (b *Builder) DeadParameters() (warnings []string) {
	for i, live := range b.effects.live {
		if o := b.overrides[i]; !live {
			warnings = append(warnings, fmt.Sprintf("%s: %s changes nothing, so any sensitivity of 0 is no finding: %s", o.name.Place, o.name.Value, b.effects.causes[i]))
		}
	}
	if more := len(warnings) - namedDeadParameters; more > 0 {
		warnings = append(warnings[:namedDeadParameters], fmt.Sprintf("%d more parameters change nothing", more))
	}
	return warnings
}

// changedBy yields all that an override changes, with the position of the term where it is one.
func (b *Builder) changedBy(t *template, i int) iter.Seq2[modeldiff.Number, int32] {
	return func(yield func(modeldiff.Number, int32) bool) {
		o := b.overrides[i]
		for k, n := range t.numbers[i] {
			if n.Part == modeldiff.RowLower || n.Part == modeldiff.RowUpper {
				n.Part = rhsPart
			}
			if (o.response == nil || o.response.Moves(k)) && !yield(n, t.positions[i][k]) {
				return
			}
		}
		for _, slot := range o.named {
			if !yield(modeldiff.Number{Part: namedPart, Index: int32(slot)}, 0) {
				return
			}
		}
		for _, target := range o.cells {
			for cell := range target.Cells() {
				if !yield(modeldiff.Number{Part: cellPart + modeldiff.Part(cell.Table), Index: int32(cell.Row), Var: int32(cell.Column)}, 0) {
					return
				}
			}
		}
	}
}

func (b *Builder) findOverlaps(t *template) *overlaps {
	found := &overlaps{t.layout, map[modeldiff.Number]int{}, map[modeldiff.Number]int{}, map[modeldiff.Number]float64{}}
	for rank, i := range b.order {
		o := b.overrides[i]
		if o.mode == studyfile.ModeScale && o.response == nil {
			continue
		}
		for n := range b.changedBy(t, i) {
			if i < len(b.constants) {
				found.constants[n] = b.constants[i].Number
				continue
			}
			if _, known := found.firstVaried[n]; !known {
				found.firstVaried[n] = rank
			}
			if o.mode == studyfile.ModeSet && o.response == nil {
				found.lastSetter[n] = rank
			}
		}
	}
	return found
}

// whyDead returns "" if the override at that place in the order has an effect.
func (b *Builder) whyDead(t *template, rank int) string {
	i := b.order[rank]
	o := b.overrides[i]
	_, isChoice := b.choiceIndex[o.name.Value]
	_, isNamed := b.namedIndex[o.name.Value]
	if (o.mayBeColumn && isNamed) || (isChoice && b.used[o.name.Value]) || (!isNamed && b.inExpression(t.vocabulary, o.name.Value)) {
		return ""
	}
	const namedCauses = 3
	var causes []string
	for n, position := range b.changedBy(t, i) {
		cause := b.whyUnchanged(t, rank, n, position)
		if cause == "" {
			return ""
		}
		if len(causes) < namedCauses && !slices.Contains(causes, cause) {
			causes = append(causes, cause)
		}
	}
	if causes == nil && o.response != nil {
		return "no number differs between its files"
	}
	return strings.Join(causes, "; ")
}

func (b *Builder) whyUnchanged(t *template, rank int, n modeldiff.Number, position int32) string {
	o, found := b.overrides[b.order[rank]], b.effects.overlaps
	if setter := found.lastSetter[n]; setter > rank {
		return fmt.Sprintf("its value is overwritten by %s, which is applied later", b.overrides[b.order[setter]].name.Value)
	}
	if o.mode == studyfile.ModeSet || o.response != nil {
		return ""
	}
	before, source := b.valueBefore(t, n, position)
	first, varied := found.firstVaried[source]
	if own, ok := found.firstVaried[n]; ok && own < rank {
		return ""
	}
	switch {
	case varied && first < rank:
	case math.Abs(before) >= noLimit && n.Part < namedPart:
		return fmt.Sprintf("mode %s leaves an infinite bound infinite", o.mode)
	case before == 0 && o.mode == studyfile.ModeScale:
		return "it scales a number that is zero"
	}
	return ""
}

// valueBefore is a number's value before any parameter changes it, and the number that gives it that value.
func (b *Builder) valueBefore(t *template, n modeldiff.Number, position int32) (value float64, source modeldiff.Number) {
	if constant, isSet := b.effects.overlaps.constants[n]; isSet {
		return constant, n
	}
	switch {
	case n.Part >= cellPart:
		value, inherited := b.tables.Number(modeldata.Cell{Table: int(n.Part - cellPart), Column: int(n.Var), Row: int(n.Index)})
		if inherited {
			n.Index = 0
		}
		return value, n
	case n.Part == namedPart:
		return math.NaN(), n
	case n.Part == rhsPart && lowerIsRHS(&t.problem.Rows[n.Index]):
		return t.problem.Rows[n.Index].Lower, n
	case n.Part == rhsPart:
		return t.problem.Rows[n.Index].Upper, n
	}
	return *n.In(t.problem, position), n
}
