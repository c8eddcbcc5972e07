package iswmgen_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/iswmgen"
	"github.com/ecosweep/ecosweep/internal/testkit/modeltest"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/models/iswm"
)

func build(t *testing.T, shape iswmgen.Shape, seed uint64) *models.Problem {
	t.Helper()
	dir := t.TempDir()
	if err := iswmgen.Write(dir, shape, seed); err != nil {
		t.Fatal(err)
	}
	return modeltest.Build(t, iswm.Kind(), dir)
}

func TestEveryRegionIsFeasibleAndOfItsStatedSize(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(25) {
		shape := iswmgen.Shape{
			Sources: 1 + random.IntN(8), Processing: 1 + random.IntN(3), Biological: random.IntN(3),
			Thermal: random.IntN(3), Landfills: 1 + random.IntN(3), Periods: 1 + random.IntN(5),
		}
		p := build(t, shape, seed)
		if len(p.Variables) != shape.Variables() || len(p.Warnings) > 0 {
			t.Errorf("%+v: got %d variables and warnings %q, want %d and none", shape, len(p.Variables), p.Warnings, shape.Variables())
		}
		if recycled := modeltest.Solve(t, p, "total_cost", false).Measures["recycled"]; recycled <= 0 {
			t.Errorf("%+v recycles %g t", shape, recycled)
		}
	}
}

func TestTheSeedAloneDecidesTheRegion(t *testing.T) {
	shape := iswmgen.AtLeast(300)
	if !reflect.DeepEqual(build(t, shape, 7), build(t, shape, 7)) {
		t.Error("one seed gave two regions")
	}
	if reflect.DeepEqual(build(t, shape, 7), build(t, shape, 8)) {
		t.Error("two seeds gave one region")
	}
}

func TestAtLeastOvershootsLittle(t *testing.T) {
	for _, want := range []int{1500, 15000, 150000} {
		if got := iswmgen.AtLeast(want).Variables(); got < want || got > want*13/10 {
			t.Errorf("AtLeast(%d) has %d variables", want, got)
		}
	}
}

func TestARegionNeedsALandfill(t *testing.T) {
	if iswmgen.Write(t.TempDir(), iswmgen.Shape{Sources: 1, Processing: 1, Periods: 1}, 1) == nil {
		t.Error("got no error")
	}
}
