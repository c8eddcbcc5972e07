package words_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

func TestWording(t *testing.T) {
	for _, c := range [][2]string{
		{words.Number(26881.25), "26,881.25"},
		{words.Number(68595555.53), "68,595,556"},
		{words.Number(9.999999999999995), "10"},
		{words.Number(-0.92499122), "-0.924991"},
		{words.Number(math.Copysign(0, -1)), "0"},
		{words.Number(1.23456e-9), "1.235e-09"},
		{words.Number(1e300), "1e+300"},
		{words.Number(math.NaN()), words.Missing},
		{words.Setting(2030), "2030"},
		{words.Fixed(-0.001, 2), "0.00"},
		{words.Short(68595555, 3), "68.6M"},
		{words.Short(999_999_999, 3), "1B"},
		{words.Percent(0.445), "44.5%"},
		{words.Percent(0.0000123), "0.0012%"},
		{words.Percent(0.99999), ">99.9%"},
		{words.Percent(1), "100%"},
		{words.Count(1, "point"), "1 point"},
		{words.Count(1000, "point"), "1,000 points"},
		{words.List(nil, 2), ""},
		{words.List([]string{"a", "b", "c"}, 3), "a, b and c"},
		{words.List([]string{"a", "b", "c", "d"}, 2), "a, b and 2 more"},
		{words.Clip("廃棄物処理", 3), "廃棄物…"},
		{words.Name("a\x1b[2J\nb\u202ec"), "a [2J b c"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestAColumnSharesItsDecimals(t *testing.T) {
	got := words.Numbers([]float64{1200, 2.5, 13.75, 0, 0.000123})
	if want := []string{"1,200.00", "2.50", "13.75", "0", "0.000123"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNoValueLosesItsFirstThreeDigits(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 2))
	draw := func() float64 { return source.NormFloat64() * math.Pow10(source.IntN(30)-12) }
	for range 5000 {
		values := []float64{draw(), draw(), draw()}
		for i, text := range words.Numbers(values) {
			read, err := strconv.ParseFloat(strings.ReplaceAll(text, ",", ""), 64)
			if err != nil || math.Abs(read/values[i]-1) > 0.005 {
				t.Fatalf("among %v, %v is written %q", values, values[i], text)
			}
		}
	}
}
