package hazwaste

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/models"
)

func (a *area) checkThresholds() {
	t := a.in.Table("thresholds")
	for row := range t.Len() {
		if math.IsNaN(t.Numbers("share")[row]) == math.IsNaN(t.Numbers("tonnes")[row]) {
			a.fault(t, row, "share", "give either share or tonnes, and leave the other blank")
		}
	}
}

// threshold returns L for one waste of one firm, from the most specific row that covers it.
func (a *area) threshold(f *firm, w int) (level float64, found bool) {
	t := a.in.Table("thresholds")
	if t.Len() == 0 {
		return 0, false
	}
	region, size := a.regions[f.region], a.sizes[f.size]
	for _, scope := range [][2]string{{region, size}, {region, ""}, {"", size}, {"", ""}} {
		row := t.Find(a.wastes[w], scope[0], scope[1])
		if row < 0 {
			continue
		}
		if share := t.Numbers("share")[row]; !math.IsNaN(share) {
			return share * f.base[w], true
		}
		return t.Numbers("tonnes")[row], true
	}
	return 0, false
}

// addThreshold taxes each tonne burned above L, and rewards each tonne below it. A firm gains
// nothing by claiming both unless the reward is the larger, and only then is a binary needed.
func (b *builder) addThreshold(f *firm, w int, burned models.Expr) {
	level, found := b.threshold(f, w)
	if !found {
		return
	}
	binary := b.reward[w] > b.excessTax[w] || b.in.Yes("binary_thresholds")
	over, under := b.split("threshold", slices.Concat(f.keys, b.wastes[w:w+1]), burned, level, f.most[w], binary)
	b.payFor(taxes, over, b.excessTax[w])
	b.payFor(rewards, under, -b.reward[w])
}
