package instance

import (
	"hash/fnv"
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/ecosweep/ecosweep/internal/input/expr"
	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/input/modelfile"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// scansBeforeSorting is about how many scans of all names cost as much as sorting them.
const scansBeforeSorting = 32

// vocabulary is what follows from a problem's names alone. Instances with the same names share one.
type vocabulary struct {
	variables, rows, measures *names
	nameHashes                []uint64 // of the variables

	sums     sync.Map // from a name such as sum(x*) to its []models.Term
	readings sync.Map // from an *Expression with a slash to its expr.Sum
	keeping  sync.Once
	kept     Kept
}

// newVocabulary indexes a problem. In one from a file, wildcards pass over what only carries a constant.
func newVocabulary(p *models.Problem, fromFile bool) *vocabulary {
	v := &vocabulary{
		variables:  indexNames("variable", p.Variables, func(v *models.Variable) string { return v.Name }),
		rows:       indexNames("row", p.Rows, func(r *models.Row) string { return r.Name }),
		measures:   indexNames("measure", p.Measures, func(m *models.Measure) string { return m.Name }),
		nameHashes: make([]uint64, len(p.Variables)),
	}
	hash := fnv.New64a()
	for j, name := range v.variables.list {
		hash.Reset()
		hash.Write([]byte(name))
		v.nameHashes[j] = hash.Sum64()
	}
	if fromFile {
		v.variables.exactOnly = modelfile.ConstantCarriers(p)
		if row, ok := v.rows.index[modelfile.PyomoConstantRow]; ok {
			v.rows.exactOnly = []int{row}
		}
	}
	return v
}

func (v *vocabulary) describes(p *models.Problem) bool {
	return slices.EqualFunc(p.Variables, v.variables.list, func(v models.Variable, name string) bool { return v.Name == name }) &&
		slices.EqualFunc(p.Rows, v.rows.list, func(r models.Row, name string) bool { return r.Name == name }) &&
		slices.EqualFunc(p.Measures, v.measures.list, func(m models.Measure, name string) bool { return m.Name == name })
}

// nounOf says what a name is in the model: "variable", "row", "measure", or "".
func (v *vocabulary) nounOf(name string) string {
	for _, n := range []*names{v.variables, v.rows, v.measures} {
		if _, ok := n.index[name]; ok {
			return n.noun
		}
	}
	return ""
}

// names indexes the variables, rows or measures of a problem. It is safe for concurrent use.
type names struct {
	noun      string
	list      []string
	index     map[string]int
	exactOnly []int // the positions that no wildcard matches

	mu      sync.Mutex
	matches map[string][]int
	sorted  []int // the positions in the order of their names, once many patterns have been tried
}

func indexNames[T any](noun string, items []T, name func(*T) string) *names {
	n := &names{noun: noun, list: make([]string, len(items)), index: make(map[string]int, len(items)), matches: map[string][]int{}}
	for i := range items {
		n.list[i] = name(&items[i])
		n.index[n.list[i]] = i
	}
	return n
}

// match returns the position of an exact name, else in order those of all that match it as a pattern.
// The slice is shared.
func (n *names) match(pattern string) []int {
	if i, ok := n.index[pattern]; ok {
		return []int{i}
	}
	prefix, _, wild := strings.Cut(pattern, "*")
	if !wild {
		return nil
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	positions, known := n.matches[pattern]
	if known {
		return positions
	}
	try := func(i int) {
		if modeldata.Match(pattern, n.list[i]) && !slices.Contains(n.exactOnly, i) {
			positions = append(positions, i)
		}
	}
	if prefix == "" || len(n.matches) < scansBeforeSorting {
		for i := range n.list {
			try(i)
		}
	} else {
		for _, i := range n.startingWith(prefix) {
			try(i)
		}
		slices.Sort(positions)
	}
	n.matches[pattern] = slices.Clip(positions)
	return n.matches[pattern]
}

func (n *names) startingWith(prefix string) []int {
	if n.sorted == nil {
		n.sorted = make([]int, len(n.list))
		for i := range n.sorted {
			n.sorted[i] = i
		}
		slices.SortFunc(n.sorted, func(a, b int) int { return strings.Compare(n.list[a], n.list[b]) })
	}
	rest := n.sorted[sort.Search(len(n.sorted), func(i int) bool { return n.list[n.sorted[i]] >= prefix }):]
	return rest[:sort.Search(len(rest), func(i int) bool { return !strings.HasPrefix(n.list[rest[i]], prefix) })]
}

func (n *names) missing(pattern string, at inputerr.Place) error {
	for _, i := range n.exactOnly {
		if modeldata.Match(pattern, n.list[i]) {
			return at.Errorf("%s matches only %s, which carries a constant and is left out by wildcards; give its exact name", expr.Quote(pattern), n.list[i])
		}
	}
	return at.Errorf("the model has no %s %s%s", n.noun, expr.Quote(pattern), inputerr.Suggest(pattern, n.list))
}
