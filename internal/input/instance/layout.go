package instance

import (
	"errors"
	"hash/fnv"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// layout is what follows from a problem's names alone. Instances with the same names share one.
type layout struct {
	variables, rows, measures names
	nameHashes                []uint64 // of the variables
	sites                     [][]site // of each override
	fixes                     []fix
}

type fix struct {
	variables []int
	value     float64
}

// names indexes the variables, rows or measures of a problem.
type names struct {
	noun  string
	list  []string
	index map[string]int
}

func indexNames[T any](noun string, items []T, name func(*T) string) names {
	n := names{noun, make([]string, len(items)), make(map[string]int, len(items))}
	for i := range items {
		n.list[i] = name(&items[i])
		n.index[n.list[i]] = i
	}
	return n
}

// match returns the position of an exact name, else those of all that match it as a pattern.
func (n *names) match(pattern string) (positions []int) {
	if i, ok := n.index[pattern]; ok {
		return []int{i}
	}
	if strings.Contains(pattern, "*") {
		for i, name := range n.list {
			if modeldata.Match(pattern, name) {
				positions = append(positions, i)
			}
		}
	}
	return positions
}

func (n *names) missing(pattern string, at inputerr.Place) error {
	return at.Errorf("the model has no %s %q%s", n.noun, pattern, inputerr.Suggest(pattern, n.list))
}

func (b *Builder) newLayout(problem *models.Problem) (*layout, error) {
	l := &layout{
		variables:  indexNames("variable", problem.Variables, func(v *models.Variable) string { return v.Name }),
		rows:       indexNames("row", problem.Rows, func(r *models.Row) string { return r.Name }),
		measures:   indexNames("measure", problem.Measures, func(m *models.Measure) string { return m.Name }),
		nameHashes: make([]uint64, len(problem.Variables)),
		sites:      make([][]site, len(b.overrides)),
	}
	hash := fnv.New64a()
	for j, name := range l.variables.list {
		hash.Reset()
		hash.Write([]byte(name))
		l.nameHashes[j] = hash.Sum64()
	}
	var faults []error
	for i, o := range b.overrides {
		for _, p := range l.patchesOf(o) {
			sites, err := l.locate(p, problem)
			l.sites[i], faults = append(l.sites[i], sites...), append(faults, err)
		}
	}
	// Exact names go last, so that they win over wildcards.
	for _, exact := range []bool{false, true} {
		for _, entry := range b.spec.Fix {
			if _, known := l.variables.index[entry.Name.Value]; known != exact {
				continue
			}
			variables := l.variables.match(entry.Name.Value)
			if variables == nil {
				faults = append(faults, l.variables.missing(entry.Name.Value, entry.Name.Place))
			}
			l.fixes = append(l.fixes, fix{variables, entry.Value.Number})
		}
	}
	return l, errors.Join(faults...)
}

func (l *layout) patchesOf(o *override) []patch {
	if !o.optional {
		return o.patches
	}
	if _, isVariable := l.variables.index[o.name.Value]; isVariable {
		return []patch{{"fix", o.name.Value, o.name.Place}}
	}
	if p, ok := parsePatch(o.name); ok {
		return []patch{p}
	}
	return nil
}

func (l *layout) describes(p *models.Problem) bool {
	return slices.EqualFunc(p.Variables, l.variables.list, func(v models.Variable, name string) bool { return v.Name == name }) &&
		slices.EqualFunc(p.Rows, l.rows.list, func(r models.Row, name string) bool { return r.Name == name }) &&
		slices.EqualFunc(p.Measures, l.measures.list, func(m models.Measure, name string) bool { return m.Name == name })
}
