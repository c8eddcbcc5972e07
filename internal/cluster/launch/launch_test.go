package launch

import (
	"io"
	"strings"
	"testing"

	"github.com/hashicorp/go-hclog"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

func TestAQuotaOfOneCPU(t *testing.T) {
	for limit, want := range map[string]bool{
		"100000 100000\n": true, "50000 100000\n": true, "150000 100000\n": false, "max 100000\n": false, "": false,
	} {
		if got := allowsOneCPU(limit); got != want {
			t.Errorf("%q: got %v", limit, got)
		}
	}
}

func TestAnyStudyGetsAValidNameThatFollowsItsFolder(t *testing.T) {
	for _, study := range []string{"pet", "", "廃棄物", "a.b > c *", "../up", strings.Repeat("long", 100)} {
		name := defaultName(study, "out")
		if !name.Valid() || name != defaultName(study, "./out/") || name == defaultName(study, "other") {
			t.Errorf("%q is named %q", study, name)
		}
	}
}

func TestOnlyErrorsAndDisagreementsFailAResult(t *testing.T) {
	for want, findings := range map[string]manifest.Findings{
		"":              {Counts: map[string]int64{"infeasible": 1, "time_limit": 1}, Audit: &manifest.Audit{Checked: 2}},
		"2 of 5 points": {Counts: map[string]int64{"error": 2}, Points: 5},
		"disagrees":     {Audit: &manifest.Audit{Checked: 2, Disagreements: make([]manifest.Disagreement, 1)}},
	} {
		err := Failure(&manifest.Manifest{Findings: findings})
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAFailedReportIsOnlyAWarning(t *testing.T) {
	var logged strings.Builder
	log := hclog.New(&hclog.LoggerOptions{Output: &logged})
	writeReport(t.TempDir(), nil, log)
	Summarise(io.Discard, t.TempDir(), nil, log)
	if strings.Count(logged.String(), "the tables are complete") != 2 {
		t.Errorf("the log is %q", &logged)
	}
}
