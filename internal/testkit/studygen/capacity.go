package studygen

import (
	"math"

	"github.com/ecosweep/ecosweep/models"
)

// Capacity is a capacity-expansion model of one node with wind, sun, gas, a battery and a hydrogen
// store, over a year. Bounds are rows, and only costs vary. The variable co2 trades off against
// cost. At scale 1 it has 584 time steps, about 6,400 variables and 14,000 rows.
func Capacity(scale float64, seed uint64) Study {
	b := newBuilder(seed)
	steps := scaled(584, scale)
	hours := round(8760 / float64(steps))
	build := func(plant string, cost float64) int { return b.boundedByRows("capacity", plant, 0, inf, cost) }
	wind, solar, gas := build("wind", 98_000), build("solar", 47_000), build("gas", 70_000)
	battery, electrolyser := build("battery", 55_000), build("electrolyser", 150_000)
	turbine, cavern := build("turbine", 60_000), build("cavern", 140)

	var emitted []models.Term
	var batteryLevels, cavernLevels store
	weather := 0.0
	for t := range steps {
		season, daylight := math.Cos(2*math.Pi*float64(t)/float64(steps)), math.Sin(2*math.Pi*(float64(t)*5/24))
		weather = 0.8*weather + 0.6*b.NormFloat64()
		windShare := round(min(1, max(0.01, 0.33+0.1*season+0.24*weather)))
		sunShare := round(max(0, daylight) * (0.5 - 0.25*season) * between(b.Rand, 0.5, 1.2))
		demand := round(6500 + 700*season + 900*daylight + 250*b.NormFloat64())

		run := func(family, plant string, cost, share float64, capacity int) int {
			return b.boundedByRows(family, keys(t, plant), 0, 0, cost*hours, term(share, capacity))
		}
		burnt := run("generation", "gas", 210, 1, gas)
		charge, discharge := run("charge", "battery", 0, 1, battery), run("discharge", "battery", 0, 1, battery)
		split, recombined := run("conversion", "electrolyser", 0, 1, electrolyser), run("conversion", "turbine", 0, 1, turbine)
		withdrawn := b.variable(name("withdrawal", t, "cavern"), -inf, inf, 0)
		b.row(name("balance", t, "power"), demand, demand,
			term(1, run("generation", "wind", 0, windShare, wind)), term(1, run("generation", "solar", 0, sunShare, solar)),
			term(1, b.boundedByRows("generation", keys(t, "shedding"), 0, 12_000, 2000*hours)),
			term(1, burnt), term(1, discharge), term(-1, charge), term(-1, split), term(0.45, recombined))
		b.row(name("balance", t, "hydrogen"), 0, 0, term(1, withdrawn), term(0.65, split), term(-1, recombined))
		batteryLevels.add(run("level", "battery", 0, 4, battery), term(0.95, charge), term(-1.05, discharge))
		cavernLevels.add(run("level", "cavern", 0, 1, cavern), term(-hours, withdrawn))
		emitted = append(emitted, term(0.4*hours, burnt))
	}
	batteryLevels.link(b, "battery")
	cavernLevels.link(b, "cavern")
	b.define("co2", 0, 0, emitted...)
	return b.study(
		uniform("battery", "cost[capacity(battery)]", 0.5, 1.5), uniform("electrolysis", "cost[capacity(electrolyser)]", 0.5, 1.5),
		uniform("solar", "cost[capacity(solar)]", 0.7, 1.3), uniform("wind", "cost[capacity(wind)]", 0.7, 1.3))
}

// store gathers a level and its inflows for each time step.
type store struct {
	levels  []int
	inflows [][]models.Term
}

func (s *store) add(level int, inflows ...models.Term) {
	s.levels, s.inflows = append(s.levels, level), append(s.inflows, inflows)
}

// link makes each level follow from the one before, and the first from the last.
func (s *store) link(b *builder, unit string) {
	for t, level := range s.levels {
		before := s.levels[(t+len(s.levels)-1)%len(s.levels)]
		b.row(name("storage_balance", t, unit), 0, 0, append(s.inflows[t], term(1, before), term(-1, level))...)
	}
}
