package sweep_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/sweep"
)

// pricing is a toy whose follower minimises cost·x + Σ p_k use_k·x, and whose leader maximises
// gain·x + Σ p_k take_k·x - Σ p_k, for prices p0, p1, … from -1 to 6.
type pricing struct {
	*toy
	cost, gain  []float64
	use, take   [][]float64
	answers     [][]float64
	pessimistic bool
	// With rules, the prices sum to at most 5 and x0 is at most 1.
	rules bool
	kept  [][]float64
}

func newPricing(seed uint64, integer bool) *pricing {
	g := &pricing{toy: smallToy(seed)}
	g.cost, g.gain, g.pessimistic, g.rules = g.vector(-9, 2), g.vector(-2, 2), g.IntN(2) == 0, g.IntN(3) == 0
	revenue := g.IntN(2) == 0
	for k := range 1 + g.IntN(4) {
		g.use, g.take = append(g.use, g.vector(0, 2)), append(g.take, g.vector(-1, 2))
		if revenue {
			g.take[k] = g.use[k]
		}
	}
	g.answers = vertices(g.halfSpaces())
	if integer {
		g.answers = g.solutions()
	}
	return g
}

func (g *pricing) study() string {
	follower, leader, measures, choose, sum := linear(g.cost), linear(g.gain), "", "", "0 x0"
	for k := range g.use {
		measures += fmt.Sprintf("  use%d: %q\n  take%[1]d: %[3]q\n", k, linear(g.use[k]), linear(g.take[k]))
		follower += fmt.Sprintf(" + p%d * use%[1]d", k)
		leader += fmt.Sprintf(" + p%d * take%[1]d - p%[1]d", k)
		choose, sum = choose+fmt.Sprintf("p%d: {between: [-1, 6]}, ", k), sum+fmt.Sprint(" + p", k)
	}
	constraints := ""
	if g.rules {
		constraints = sum + " <= 5, x0 <= 1"
	}
	return fmt.Sprintf("measures:\n%sanalysis:\n  kind: bilevel\n  follower: {minimize: %q}\n  leader: {maximize: %q, choose: {%s}, constraints: [%s]}\n  ties: %s\n",
		measures, follower, leader, choose, constraints, map[bool]string{true: "pessimistic", false: "optimistic"}[g.pessimistic])
}

func priced(base []float64, slopes [][]float64, prices []float64) func([]float64) float64 {
	return func(x []float64) float64 {
		value := dot(base, x)
		for k, price := range prices {
			value += price * dot(slopes[k], x)
		}
		return value
	}
}

// value is what the leader gets at some prices, or -∞ if they are rejected.
func (g *pricing) value(prices []float64, integer bool) float64 {
	cost, gain, sum := priced(g.cost, g.use, prices), priced(g.gain, g.take, prices), dot(prices, slices.Repeat([]float64{1}, len(prices)))
	least, mostX0 := leastThen(g.answers, cost, func(x []float64) float64 { return -x[0] })
	if g.rules && (sum > 5+1e-9 || g.pessimistic && -mostX0 > 1+1e-9) {
		return math.Inf(-1)
	}
	if g.pessimistic {
		_, worst := leastThen(g.answers, cost, gain)
		return worst - sum
	}
	allowed := g.answers
	if g.rules {
		allowed = g.keepingRules(integer)
	}
	within, best := leastThen(allowed, cost, func(x []float64) float64 { return -gain(x) })
	if within > least+1e-9 {
		return math.Inf(-1)
	}
	return -best - sum
}

func (g *pricing) keepingRules(integer bool) [][]float64 {
	if g.kept == nil && integer {
		g.kept = slices.DeleteFunc(slices.Clone(g.answers), func(x []float64) bool { return x[0] > 1 })
	} else if g.kept == nil {
		g.kept = vertices(append(g.halfSpaces(), halfSpace{box(g.variables, 0, 1)[0].coefs, 1}))
	}
	return g.kept
}

// places are random prices and, for one or two prices, every corner of the regions.
func (g *pricing) places() (places [][]float64) {
	n := len(g.use)
	for range 1500 {
		places = append(places, nil)
		for range n {
			places[len(places)-1] = append(places[len(places)-1], []float64{-1 + 7*g.Float64(), float64(g.IntN(15)-2) / 2}[len(places)%2])
		}
	}
	if n > 2 {
		return places
	}
	// The corners are those of the polytope of (prices, z) with z at most the cost of every answer.
	sides := box(n+1, -1, 6)[:2*n]
	for _, x := range g.answers {
		side := halfSpace{limit: dot(g.cost, x)}
		for _, use := range g.use {
			side.coefs = append(side.coefs, -dot(use, x))
		}
		side.coefs = append(side.coefs, 1)
		if at := slices.IndexFunc(sides, func(s halfSpace) bool { return slices.Equal(s.coefs, side.coefs) }); at < 0 {
			sides = append(sides, side)
		} else {
			sides[at].limit = min(sides[at].limit, side.limit)
		}
	}
	if g.rules {
		sides = append(sides, halfSpace{append(slices.Repeat([]float64{1}, n), 0), 5})
	}
	for _, corner := range vertices(sides) {
		places = append(places, corner[:n])
	}
	return places
}

func TestTheExactPriceAgainstBruteForce(t *testing.T) {
	seeds(t, 48, func(t *testing.T, seed uint64) {
		integer := seed%2 == 1
		g := newPricing(seed, integer)
		out := sweeptest.Run(t, writeStudy(t, g.lp(int(seed%2)*g.variables, "", ""), g.study()), sweep.Options{Audit: 2, Plain: seed%16 >= 14})
		expectCleanAudit(t, out)
		if !out.Proof.Proven {
			t.Fatal(out.Proof.Reason)
		}
		best := math.Inf(-1)
		for _, r := range where(out.Table("results"), "status", "optimal") {
			var prices []float64
			for k := range g.use {
				prices = append(prices, r.Number(fmt.Sprint("p", k)))
			}
			if _, from, onlyLimit := strings.Cut(r["message"].(string), "approach it from "); onlyLimit {
				if g.value(prices, integer) > r.Number("objective")-1e-9 {
					t.Errorf("the limit is attained: %v", r)
				}
				for k, part := range strings.Split(from, ", ") {
					inside, _ := strconv.ParseFloat(strings.Fields(part)[2], 64)
					prices[k] += 1e-5 * (inside - prices[k])
				}
			}
			if want := g.value(prices, integer); math.Abs(want-r.Number("objective")) > 3e-3 || r["message"] == "" && !same(r["objective"], want, 1e-6) {
				t.Fatalf("the leader gets %v at %v", want, r)
			}
			best = max(best, r.Number("objective"))
		}
		for _, prices := range g.places() {
			if value := g.value(prices, integer); value > best+1e-6 {
				t.Fatalf("the leader gets %v at %v, and the best found is %v", value, prices, best)
			}
		}
	})
}

const tollRoad = "Minimize\n time: 2 road + 9 detour\nSubject To\n trips: road + detour = 10\nEnd"

func tollStudy(choose, more string) string {
	return "analysis: {kind: bilevel, follower: {minimize: time + toll * road}, leader: {maximize: toll * road, choose: {" + choose + "}}" + more + "}\n"
}

func TestAPessimistsBestPriceIsALimit(t *testing.T) {
	const between = "toll: {between: [0, 20]}"
	expectRows(t, runStudy(t, tollRoad, tollStudy(between, "")).Table("best"), row{"toll": 7, "objective": 70, "message": ""})
	best := runStudy(t, tollRoad, tollStudy(between, ", ties: pessimistic")).Table("best")
	expectRows(t, best, row{"toll": 7, "objective": 70})
	expectText(t, best[0]["message"], "not attained", "toll = 3.5")
}

func TestPricesMixWithListedChoicesAndScenarios(t *testing.T) {
	study := tollStudy(`slow: {target: "cost[detour]", values: [9, 12]}, toll: {between: [0, 20]}`, "") + `scenarios: {vary: {"rhs[trips]": {values: [10, 1]}}}`
	out := sweeptest.Run(t, writeStudy(t, tollRoad, study), sweep.Options{Audit: 12})
	expectRows(t, out.Table("best"), row{"slow": 12, "toll": 10, "objective": 100}, row{"slow": 12, "toll": 10, "objective": 10})
	expectCleanAudit(t, out)
	if _, has := out.Tables["regret"]; has {
		t.Error("there is regret over points that differ between scenarios")
	}
}

func TestPricesAtWhichTheFollowerIsUnboundedAreLeftOut(t *testing.T) {
	const lp = "Minimize\n time: -3 road + 9 detour\nSubject To\n trips: road + detour >= 10\nEnd"
	out := runStudy(t, lp, strings.Replace(tollStudy("toll: {between: [0, 20]}", ""), "maximize: toll * road", "minimize: toll + road", 1))
	expectRows(t, out.Table("results"), row{"toll": 3, "objective": 13}, row{"toll": 12, "objective": 12}, row{"toll": 20})
	expectRows(t, runStudy(t, lp, tollStudy("toll: {between: [0, 2]}", "")).Table("results"), row{"status": "unbounded"})
}

func TestWhatIsNoPriceIsRefused(t *testing.T) {
	const toll = "toll: {between: [0, 9]}"
	for study, want := range map[string]string{
		tollStudy(toll+`, n: {target: "rhs[trips]", between: [1, 2]}`, ""):                           "n changes the row trips",
		tollStudy(toll+", road: {between: [1, 2]}", ""):                                              "the bounds of road",
		strings.ReplaceAll(tollStudy(toll+", q: {between: [0, 1]}", ""), "toll *", "toll * q *"):     "linear in the choices",
		strings.Replace(tollStudy(toll, ""), "choose", "constraints: [toll * road <= 5], choose", 1): "has both",
		tollStudy("toll: {between: [3, 3]}", ""):                                                     "must be below",
		tollStudy("toll: {between: [3]}", ""):                                                        "two numbers",
		tollStudy("toll: {between: [0, 1], values: [1]}", ""):                                        "not both",
		tollStudy(toll+", a: &p {between: [0, 1]}, b: *p, c: *p, d: *p", ""):                         "the limit is 4",
	} {
		expectRefusal(t, writeStudy(t, tollRoad, study), want)
	}
}

func TestTheKnownExactPrice(t *testing.T) {
	out := sweeptest.Run(t, filepath.Join(testenv.Shared(t, "cases"), "price-exact", "study.yaml"), fast)
	expectRows(t, out.Table("best")[:1], row{"objective": 32.40666667})
}

func TestWideIntervalsLoseNoTie(t *testing.T) {
	const lp = "Minimize\n value: -7.3 a - 4.1 b - 9.7 c\nSubject To\n one: a + b + c <= 1\nBinary\n a b c\nEnd"
	for _, ends := range []string{"0, 10", "0, 1e7", "-1e6, 3e6"} {
		out := runStudy(t, lp, strings.ReplaceAll(`analysis: {kind: bilevel, follower: {minimize: value + 3 p * a + 7 q * b + p * c + q * c},
  leader: {maximize: 3 p * a + 7 q * b + p * c + q * c, choose: {p: {between: [ENDS]}, q: {between: [ENDS]}}}}`, "ENDS", ends))
		expectRows(t, out.Table("best")[:1], row{"objective": 9.7})
	}
}

func TestALostStepLeavesNothingProven(t *testing.T) {
	for _, path := range []string{
		writeStudy(t, tollRoad, tollStudy("toll: {between: [0, 20]}", ", ties: pessimistic")),
		writeStudy(t, twoSources, "analysis: {kind: alternatives, slack: 0.05, terms: [gas, wind + 2 gas], directions: exact}"),
	} {
		// Every step in turn is lost, until a run has none to lose.
		for lost, done := int64(1), false; !done; lost++ {
			study := sweeptest.Load(t, path, fast)
			pool := sweeptest.NewPool(t, study, 1)
			var steps atomic.Int64
			pool.Intercept = func(_ []byte, solve func() ([]byte, error)) ([]byte, error) {
				if steps.Add(1) >= lost {
					return nil, &sweep.TaskError{Message: "lost"}
				}
				return solve()
			}
			out := sweeptest.RunOn(t, study, pool)
			done = steps.Load() < lost
			if out.Proof.Proven != done || (out.Counts["error"] == 0) != done {
				t.Errorf("from step %d on: %+v, %v", lost, out.Proof, out.Counts)
			}
		}
	}
}
