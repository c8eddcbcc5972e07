package report

import (
	"encoding/json"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// presenter is one way to show a result.
type presenter interface {
	// answer is what the run found, in a sentence. What follows a line break is set smaller. Some point is optimal.
	answer() string
	// summary is the few tables that close a run.
	summary() []*table
	// draw adds its sections to the page.
	draw(p *page)
	// outcome reduces each scenario to a few numbers.
	outcome() outcomeRule
}

// cautioner is a presenter that may have to warn of something in its answer.
type cautioner interface{ cautions() []string }

// tablePresenter is a presenter that shows tables of its analysis's own. Any that it does not name is shown as stored.
type tablePresenter interface{ ownTables() []string }

// presenter picks by what the folder declares and holds, never by the analysis's name. So a new analysis gets
// the pages of the tables that it shares with others, and a plain one if it shares none.
func (r *result) presenter() presenter {
	// An unfinished study may have points, and nothing yet that sums them up.
	holds := func(table string) bool { return r.has(table) && (r.Partial == nil || r.Tables[table].Rows > 0) }
	switch outcome := r.Analysis.Outcome(); {
	case outcome == manifest.BestPoint && holds("best") && r.hasColumn("best", "follower_objective"):
		return bilevelView{r}
	case outcome == manifest.MeanByShare && holds("solutions"):
		return weightsView{r}
	case outcome == manifest.FrontierEnds && holds("frontier"):
		return frontierView{r}
	case outcome == manifest.FirstPoint && holds("ranges") && r.hasColumn("ranges", "at_optimum"):
		return rangesView{r}
	case outcome == manifest.FirstPoint && r.Points <= r.presentScenarios():
		return solveView{r}
	}
	return pointsView{r}
}

func (r *result) has(table string) bool {
	_, written := r.Tables[table]
	return written
}

func (r *result) hasRole(table string, role frame.Role) bool {
	return len(r.table(table).WithRole(role)) > 0
}

func (r *result) hasColumn(table, name string) bool {
	for _, c := range r.table(table).Columns {
		if c.Name == name && c.Role == "" {
			return true
		}
	}
	return false
}

// studyKeys are the few keys of the resolved study that the page puts into words.
type studyKeys struct {
	Analysis struct {
		Leader struct {
			Choose map[string]struct{ Between []float64 }
		}
		Follower struct{ Minimize, Maximize string }
		Ties     string

		Objectives, Tradeoff []json.RawMessage
	}
	Solver struct{ Gap float64 }
}

func readStudyKeys(study []byte) (keys studyKeys) {
	_ = json.Unmarshal(study, &keys) // a key that an analysis uses otherwise stays empty, and the rest are still read
	return keys
}
