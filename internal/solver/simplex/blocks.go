package simplex

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

const (
	// leastIntegers is the number below which one search is quicker than a search for each block.
	leastIntegers = 10
	// linkShare is the largest share of the rows that may link the blocks.
	linkShare = 0.1
)

// partition is a model taken apart into blocks, which only a few rows link.
type partition struct {
	links  []int
	blocks []block
}

type block struct {
	variables []int32 // the whole model's number of each
	model     *lp.Model
}

// split finds blocks that each hold a small part of the free integers. Continuous variables that
// belong to none form a last block.
func split(m *lp.Model) (partition, bool) {
	integers := freeIntegers(m)
	if integers < leastIntegers {
		return partition{}, false
	}
	order := make([]int, len(m.RowLower))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return int(m.Start[a+1] - m.Start[a] - m.Start[b+1] + m.Start[b]) })
	for _, most := range []int{8, 20, 50} {
		g := newGroups(m)
		links := slices.DeleteFunc(slices.Clone(order), func(i int) bool {
			index, _ := m.Row(i)
			return g.join(index, min(most, integers/2))
		})
		if len(order) > 0 && float64(len(links)) <= linkShare*float64(len(order)) {
			return partition{links: links, blocks: g.blocks(m, links)}, true
		}
	}
	return partition{}, false
}

func freeIntegers(m *lp.Model) (count int) {
	for j := range m.Cost {
		if isFreeInteger(m, j) {
			count++
		}
	}
	return count
}

func isFreeInteger(m *lp.Model, j int) bool { return m.Integer[j] && m.Lower[j] < m.Upper[j] }

// groups is a union-find structure over the variables.
type groups struct {
	parent   []int32
	integers []int // of a root's group
	roots    []int32
}

func newGroups(m *lp.Model) *groups {
	g := &groups{parent: make([]int32, len(m.Cost)), integers: make([]int, len(m.Cost))}
	for j := range g.parent {
		g.parent[j] = int32(j)
		if isFreeInteger(m, j) {
			g.integers[j] = 1
		}
	}
	return g
}

func (g *groups) root(j int32) int32 {
	for g.parent[j] != j {
		g.parent[j] = g.parent[g.parent[j]]
		j = g.parent[j]
	}
	return j
}

// join merges the variables' groups, unless there is none or the result would hold too many integers.
func (g *groups) join(variables []int32, most int) bool {
	g.roots = g.roots[:0]
	for _, j := range variables {
		g.roots = append(g.roots, g.root(j))
	}
	slices.Sort(g.roots)
	roots, integers := slices.Compact(g.roots), 0
	for _, root := range roots {
		integers += g.integers[root]
	}
	if len(roots) == 0 || integers > most {
		return false
	}
	for _, root := range roots {
		g.parent[root] = roots[0]
	}
	g.integers[roots[0]] = integers
	return true
}

func (g *groups) blocks(m *lp.Model, links []int) []block {
	var blocks []block
	const continuous = -1
	numbers := map[int32]int{}
	owner, place := make([]int, len(m.Cost)), make([]int32, len(m.Cost))
	for j := range int32(len(m.Cost)) {
		root := g.root(j)
		if g.integers[root] == 0 {
			root = continuous
		}
		number, known := numbers[root]
		if !known {
			number, numbers[root] = len(blocks), len(blocks)
			blocks = append(blocks, block{model: &lp.Model{Start: []int32{0}}})
		}
		b := &blocks[number]
		owner[j], place[j] = number, int32(len(b.variables))
		b.variables, b.model.Cost, b.model.Integer = append(b.variables, j), append(b.model.Cost, 0), append(b.model.Integer, m.Integer[j])
		b.model.Lower, b.model.Upper = append(b.model.Lower, m.Lower[j]), append(b.model.Upper, m.Upper[j])
	}
	isLink := make([]bool, len(m.RowLower))
	for _, i := range links {
		isLink[i] = true
	}
	for i := range m.RowLower {
		if isLink[i] {
			continue
		}
		index, value := m.Row(i)
		part := blocks[owner[index[0]]].model
		for _, j := range index {
			part.Index = append(part.Index, place[j])
		}
		part.Value, part.Start = append(part.Value, value...), append(part.Start, int32(len(part.Index)))
		part.RowLower, part.RowUpper = append(part.RowLower, m.RowLower[i]), append(part.RowUpper, m.RowUpper[i])
	}
	return blocks
}
