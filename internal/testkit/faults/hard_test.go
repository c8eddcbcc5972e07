package faults

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

const hardScenarios, hardOne = 150, 30

// marketSplit is Cornuéjols and Dawande's MILP, which takes hours unless the row `chosen` allows nothing.
func marketSplit() string {
	const rows, items = 6, 50
	random := rand.New(rand.NewPCG(1, 1))
	var misses, names []string
	var constraints strings.Builder
	for j := range items {
		names = append(names, fmt.Sprint("x", j))
	}
	for i := range rows {
		misses = append(misses, fmt.Sprintf("over%d + under%d", i, i))
		fmt.Fprintf(&constraints, " split%d: under%d - over%d", i, i, i)
		total := 0
		for _, name := range names {
			weight := 1 + random.IntN(99)
			total += weight
			fmt.Fprintf(&constraints, " + %d %s", weight, name)
		}
		fmt.Fprintf(&constraints, " = %d\n", total/2)
	}
	return fmt.Sprintf("Minimize\n miss: %s\nSubject To\n%s chosen: %s <= 0\nBinary\n %s\nEnd\n",
		strings.Join(misses, " + "), constraints.String(), strings.Join(names, " + "), strings.Join(names, " "))
}

// setHardStudy gives the scene a study in which one scenario does not end, unless a time limit is in the rest.
func (s *scene) setHardStudy(rest string) {
	values := make([]string, hardScenarios)
	for i := range values {
		values[i] = fmt.Sprint(float64(i) / 1000)
	}
	values[hardOne] = "50"
	s.study = writeStudy(s, fmt.Sprintf("model: {kind: file, path: split.lp}\nscenarios:\n  vary:\n    rhs[chosen]: {values: [%s]}\n%s",
		strings.Join(values, ", "), rest))
	check(s, os.WriteFile(filepath.Join(filepath.Dir(s.study), "split.lp"), []byte(marketSplit()), 0o600))
}

// export returns the rows of a table by column name, and what the command said.
func (s *scene) export(dir, table string, flags ...string) (rows []map[string]string, said string) {
	path := filepath.Join(s.TempDir(), "table.csv")
	said = s.start(append([]string{"export", dir, table, "-o", path}, flags...)...).expectExit(0).text()
	text, err := os.ReadFile(path)
	check(s, err)
	records, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(string(text), "\ufeff"))).ReadAll()
	check(s, err)
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, name := range records[0] {
			row[name] = record[i]
		}
		rows = append(rows, row)
	}
	return rows, said
}

func hasScenario(rows []map[string]string, scenario int) bool {
	return slices.ContainsFunc(rows, func(row map[string]string) bool { return row["scenario"] == strconv.Itoa(scenario) })
}

func TestOneHardScenarioHoldsNothingHostage(t *testing.T) {
	s := clusterScene(t)
	s.setHardStudy("")
	host, _ := os.Hostname()
	named := fmt.Sprintf(`scenario %d for \d+s on %s`, hardOne, regexp.QuoteMeta(host))
	run := s.run("--workers", "2")
	run.await(`left="?\?"? longest="` + named)
	s.start("status").expectExit(0, named)
	var studies []struct {
		Longest []struct{ Scenario, Seconds float64 }
	}
	check(t, json.Unmarshal([]byte(s.start("status", "--json").expectExit(0).text()), &studies))
	if longest := studies[0].Longest; longest[0].Scenario != hardOne || longest[0].Seconds < 1 {
		t.Errorf("status names %+v", longest)
	}

	s.start("export", s.out, "results").expectExit(2, "--partial")
	s.start("report", s.out).expectExit(2, "--partial")
	var running []map[string]string
	eventually(t, "the scenarios around the hard one are exported", func() bool {
		running, _ = s.export(s.out, "results", "--partial")
		return hasScenario(running, hardOne-1) && hasScenario(running, hardScenarios-1)
	})
	run.signal(syscall.SIGINT)
	run.expectExit(130)
	partial, said := s.export(s.out, "results", "--partial")
	if len(partial) < len(running) || hasScenario(partial, hardOne) || !strings.Contains(said, fmt.Sprintf("partial result: %d of %d points", len(partial), hardScenarios)) {
		t.Errorf("%d rows while running, then %d, and the command said %q", len(running), len(partial), said)
	}
	s.start("report", s.out, "--partial").expectExit(0, "(?i)partial")
	if page, err := os.ReadFile(filepath.Join(s.out, "report.html")); err != nil || !strings.Contains(string(page), "partial result") {
		t.Errorf("the report is not marked as partial; error %v", err)
	}
	s.run().expectExit(2, "unfinished run")

	// The first limit lets the study end. Under the second nothing can be proven, and nothing proven is lost.
	var found []string
	for _, limit := range []string{"2s", "0.001ms"} {
		s.setHardStudy("solver: {time_limit: " + limit + "}\n")
		s.run("--resume").expectExit(0)
		m := readManifest(t, s.out)
		if m.Counts["optimal"] != hardScenarios-1 || m.Counts["time_limit"] != 1 || m.Tasks.Solved == 0 || m.Tasks.Reused == 0 {
			t.Errorf("with a limit of %s, the points are %v and the tasks %+v", limit, m.Counts, m.Tasks)
		}
		rows, _ := s.export(s.out, "results", "--partial")
		found = append(found, rows[hardOne]["objective"])
	}
	if found[0] != found[1] {
		t.Errorf("the best solution found was %q, and then %q", found[0], found[1])
	}
	final, _ := s.export(s.out, "results")
	for _, row := range partial {
		if scenario, _ := strconv.Atoi(row["scenario"]); fmt.Sprint(row) != fmt.Sprint(final[scenario]) {
			t.Errorf("the partial row %v became %v", row, final[scenario])
		}
	}
	if exists(filepath.Join(s.out, "partial")) {
		t.Error("the partial result is left beside the whole one")
	}
}
