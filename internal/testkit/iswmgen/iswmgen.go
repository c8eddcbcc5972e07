// Package iswmgen generates illustrative tables for the iswm model, of any size, for benchmarks
// and tests. The same shape and seed give the same bytes, and every region has a feasible plan.
package iswmgen

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
)

// Shape counts the parts of a region. Every route that the model allows between them exists.
// There must be at least one source, processing facility, landfill and period.
type Shape struct {
	Sources, Processing, Biological, Thermal, Landfills, Periods int
}

// Variables is the size of the region's problem, by the formula of Abou Najm and others (2002).
func (s Shape) Variables() int {
	i, j, k, r, u := s.Sources, s.Processing, s.Biological, s.Thermal, s.Landfills
	return s.Periods * (i*j + i*r + i*u + j*k + j*r + j*u + k*u + r*u)
}

// AtLeast returns the smallest region of ten periods, in fixed proportions, that has that many variables.
func AtLeast(variables int) Shape {
	for sources := 1; ; sources++ {
		oneFor := func(count int) int { return (sources + count - 1) / count }
		s := Shape{Sources: sources, Processing: oneFor(6), Biological: oneFor(10), Thermal: oneFor(12), Landfills: oneFor(8), Periods: 10}
		if s.Variables() >= variables {
			return s
		}
	}
}

// Write creates the folder dir and puts a region's tables in it.
func Write(dir string, s Shape, seed uint64) error {
	if min(s.Sources, s.Processing, s.Landfills, s.Periods) < 1 || min(s.Biological, s.Thermal) < 0 {
		return fmt.Errorf("region %+v needs a source, a processing facility, a landfill and a period", s)
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	g := newGenerator(s, seed)
	// The order matters: capacities follow from the generation.
	for _, table := range []struct {
		name string
		text []byte
	}{
		{"generation", g.generation()}, {"facilities", g.facilities()}, {"routes", g.routes()},
		{"projects", g.projects()}, {"materials", []byte(materials)}, {"settings", []byte(settings)},
	} {
		if err := os.WriteFile(filepath.Join(dir, table.name+".csv"), table.text, 0o644); err != nil {
			return err
		}
	}
	return nil
}

const (
	firstYear = 2030

	materials = `material,share,price,recovery,household
paper,0.17,50,0.45,0.1
plastic,0.12,110,0.35,0.02
metal,0.03,200,0.7,0.1
glass,0.05,15,0.5,0.1
organic,0.5,0,0,0
other,0.13,0,0,0
`
	settings = `name,value
inflation,0.02
interest,0.06
compostable,0.5
combustible,0.6
min_processed,0.25
`
)

// place is a source or a facility, in a square of side 1.
type place struct {
	name string
	x, y float64
}

type generator struct {
	random                                             *rand.Rand
	periods                                            int
	sources, sorting, compost, incinerators, landfills []place
	peak                                               float64 // the most waste that the region makes in one period
}

func newGenerator(s Shape, seed uint64) *generator {
	g := &generator{random: rand.New(rand.NewPCG(seed, 0)), periods: s.Periods}
	g.sources = g.scatter("district", s.Sources)
	g.sorting = g.scatter("sorting", s.Processing)
	g.compost = g.scatter("compost", s.Biological)
	g.incinerators = g.scatter("incinerator", s.Thermal)
	g.landfills = g.scatter("landfill", s.Landfills)
	return g
}

func (g *generator) scatter(prefix string, count int) []place {
	places := make([]place, count)
	for i := range places {
		places[i] = place{name: prefix + "_" + strconv.Itoa(i+1), x: g.random.Float64(), y: g.random.Float64()}
	}
	return places
}

func (g *generator) between(low, high float64) float64 { return low + (high-low)*g.random.Float64() }

// capacity gives one of several facilities at least its part of a share of the peak.
func (g *generator) capacity(share float64, among []place) float64 {
	return math.Ceil(share * g.peak / float64(len(among)) * g.between(1, 1.3))
}

func (g *generator) generation() []byte {
	var text bytes.Buffer
	text.WriteString("source")
	for t := range g.periods {
		fmt.Fprintf(&text, ",%d", firstYear+t)
	}
	for _, source := range g.sources {
		text.WriteString("\n" + source.name)
		tonnes, growth := g.between(8000, 40000), g.between(1.005, 1.03)
		for range g.periods {
			tonnes *= growth
			fmt.Fprintf(&text, ",%.0f", tonnes)
		}
		g.peak += tonnes
	}
	text.WriteByte('\n')
	return text.Bytes()
}

// facilities leaves the landfills room for all waste, and sorting room for more than min_processed.
func (g *generator) facilities() []byte {
	var text bytes.Buffer
	text.WriteString("facility,kind,operating_cost,environmental_cost,max_capacity,lifetime_capacity,residue,volume_reduction,revenue,revenue_processed\n")
	for _, p := range g.sorting {
		fmt.Fprintf(&text, "%s,processing,%.1f,%.1f,%.0f,,,,,\n",
			p.name, g.between(18, 28), g.between(1, 2), g.capacity(0.6, g.sorting))
	}
	for _, p := range g.compost {
		fmt.Fprintf(&text, "%s,biological,%.1f,%.1f,%.0f,,0.1,0.6,%.1f,\n",
			p.name, g.between(26, 34), g.between(4, 6), g.capacity(0.2, g.compost), g.between(18, 24))
	}
	for _, p := range g.incinerators {
		fmt.Fprintf(&text, "%s,thermal,%.1f,%.1f,%.0f,,0.2,,%.1f,%.1f\n",
			p.name, g.between(52, 72), g.between(12, 16), g.capacity(0.2, g.incinerators), g.between(19, 23), g.between(27, 37))
	}
	for _, p := range g.landfills {
		yearly := g.capacity(1, g.landfills)
		fmt.Fprintf(&text, "%s,landfill,%.1f,%.1f,%.0f,%.0f,,,,\n",
			p.name, g.between(13, 18), g.between(27, 33), 2*yearly, float64(g.periods)*yearly)
	}
	return text.Bytes()
}

func (g *generator) routes() []byte {
	const loading, perSide = 2, 22 // money a tonne
	var text bytes.Buffer
	text.WriteString("from,to,cost\n")
	for _, path := range [][2][]place{
		{g.sources, g.sorting}, {g.sources, g.incinerators}, {g.sources, g.landfills},
		{g.sorting, g.compost}, {g.sorting, g.incinerators}, {g.sorting, g.landfills},
		{g.compost, g.landfills}, {g.incinerators, g.landfills},
	} {
		for _, from := range path[0] {
			for _, to := range path[1] {
				fmt.Fprintf(&text, "%s,%s,%.2f\n", from.name, to.name, loading+perSide*math.Hypot(from.x-to.x, from.y-to.y))
			}
		}
	}
	return text.Bytes()
}

// projects expands every compost plant half way through.
func (g *generator) projects() []byte {
	var text bytes.Buffer
	text.WriteString("project,facility,period,cost,capacity,optional\n")
	for _, p := range g.compost {
		added := g.capacity(0.1, g.compost)
		fmt.Fprintf(&text, "expand_%s,%s,%d,%.0f,%.0f,no\n", p.name, p.name, firstYear+g.periods/2, added*g.between(8, 14), added)
	}
	return text.Bytes()
}
