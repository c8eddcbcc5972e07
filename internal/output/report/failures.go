package report

import (
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

const (
	longestReason = 600
	// examinedFailures is how many points of each status are read for their reasons.
	examinedFailures = 2000
	pageReasons      = 12
	pageConstraints  = 40
)

// reason is a message that some points that are not optimal share.
type reason struct {
	status, message string
	first           string // the first such point
	points          int
	more            bool // points that were not examined may share it too
}

func (r reason) where() string {
	text := r.status + " at " + r.first
	if r.points > 1 {
		text += " and " + pick(r.more, "at least ", "") + words.Int(r.points-1) + " more"
	}
	return text
}

func statusPhrase(status string, n int64) string {
	switch {
	case status == "error":
		return "failed"
	case status == "time_limit":
		return "ran out of time"
	case n == 1:
		return "is " + status
	}
	return "are " + status
}

// reasons lists the first few messages of each status, the gravest status first.
func (r *result) reasons(ofEach int) []reason {
	unseen, left := map[string]*int64{}, int64(0)
	for status, count := range r.Counts {
		if status != optimal {
			unseen[status] = new(min(count, examinedFailures))
			left += *unseen[status]
		}
	}
	if left == 0 {
		return nil
	}
	results, found := r.table("results"), map[string][]reason{}
	status, message := results.Column("status"), results.Column("message")
	for row := int64(0); row < results.Rows && left > 0; row++ {
		text := status.Bytes(row)
		if string(text) == optimal {
			continue
		}
		if count := unseen[string(text)]; count != nil && *count > 0 {
			*count, left = *count-1, left-1
			name := string(text)
			found[name] = r.addReason(found[name], reason{status: name, message: words.Clip(message.Text(row), longestReason)}, row, ofEach)
		}
	}
	var all []reason
	for _, status := range statuses {
		all = append(all, found[status]...)
	}
	return all
}

func (r *result) addReason(list []reason, next reason, row int64, most int) []reason {
	if at := slices.IndexFunc(list, func(other reason) bool { return other.message == next.message }); at >= 0 {
		list[at].points++
	} else if len(list) < most {
		next.first, next.points, next.more = r.pointName(row), 1, r.Counts[next.status] > examinedFailures
		list = append(list, next)
	}
	return list
}

// pointName names a row of `results` by its numbers, which `ecosweep explain` takes, and by its settings.
func (r *result) pointName(row int64) string {
	t := r.table("results")
	name := r.place(t.Column("scenario").Int(row), t.Column("point").Int(row))
	if columns := slices.Concat(t.WithRole(frame.RoleLimit), t.WithRole(frame.RoleChoice), r.identifiersOrParameters()); len(columns) > 0 {
		name += " (" + settings(columns, row) + ")"
	}
	return name
}

func (r *result) place(scenario, point int64) string {
	switch {
	case r.Scenarios == 1:
		return fmt.Sprintf("point %d", point)
	case r.Points == r.presentScenarios():
		return fmt.Sprintf("scenario %d", scenario)
	}
	return fmt.Sprintf("scenario %d, point %d", scenario, point)
}

func (r *result) auditOutcome() string {
	a := r.Audit
	text := "The audit solved " + words.Count(a.Checked, "point") + " again, and found "
	if len(a.Disagreements) == 0 {
		text += "no disagreement"
	} else {
		text += words.Count(len(a.Disagreements), "disagreement")
	}
	if a.Inconclusive > 0 {
		text += "; " + words.Int(a.Inconclusive) + " of the second solves did not finish"
	}
	return text + "."
}

// alerts are what a reader must know before trusting the answer.
func (r *result) alerts() (alerts []string) {
	for _, status := range []string{"error", "time_limit"} {
		if n := r.Counts[status]; n > 0 && r.Counts[optimal] > 0 {
			alerts = append(alerts, fmt.Sprintf("%s of %s %s, so this answer may be incomplete.",
				words.Int(n), words.Count(r.Points, "point"), statusPhrase(status, n)))
		}
	}
	if r.Audit != nil && len(r.Audit.Disagreements) > 0 {
		alerts = append(alerts, r.auditOutcome())
	}
	return alerts
}

func (r *result) drawFailures(p *page) {
	reasons := r.reasons(pageReasons)
	if len(reasons) == 0 {
		return
	}
	p.section("Points that are not optimal")
	p.say("%s These are the first reasons; the table results has the message of every point.", r.tally())
	t := &table{}
	t.add(column{Name: "points"}, each(reasons, reason.where))
	t.add(column{Name: "reason"}, each(reasons, func(r reason) string { return r.message }))
	p.prose(t)
	for _, conflict := range head(r.Conflicts, pageReasons) {
		if len(conflict.Constraints) == 0 {
			continue
		}
		t := &table{Title: "What conflicts at " + r.place(conflict.Scenario, conflict.Point)}
		t.add(column{Name: "constraints that cannot hold together"}, each(head(conflict.Constraints, pageConstraints), words.Name))
		if len(conflict.Constraints) > pageConstraints {
			t.note("The manifest has all %s.", words.Int(len(conflict.Constraints)))
		}
		if conflict.Minimal && len(conflict.Constraints) > 1 {
			t.note("Without any one of them, the rest can.")
		}
		p.folded(t)
	}
}

func (r *result) drawAudit(p *page) {
	if r.Audit == nil {
		return
	}
	p.section("Audit")
	p.say("%s It solves cold, with presolve and every fast path off.", r.auditOutcome())
	t := &table{Columns: []column{{Name: "at"}, {Name: "disagreement"}}}
	for _, d := range head(r.Audit.Disagreements, pageRows) {
		t.Rows = append(t.Rows, row{Cells: []string{r.place(d.Scenario, d.Point), words.Clip(d.Message, longestReason)}})
	}
	p.prose(t)
}
