package hazwaste_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/sweep"
)

func TestAccountsSplitIncomeAndIntake(t *testing.T) {
	expectOptima(t, "firm_cost", []worked{
		// All 150 t are burned at 3 a tonne, and the 100 t of oil are taxed at 2 and the whole at 1.
		{"burning", nil, "accounts=yes incineration_price=3 tax=2 fee=1", values{
			"tax_revenue": 200 + 150, "user_charges": 450, "authority_cost": 2000 + 150*40,
			"intake[B,kiln]": 150, "intake[A,refinery]": 0, "intake[still]": 0,
		}},
		// The refinery takes its 30 t, and leaves 6. At a tax of 30 one still pays for itself on 60 t, and leaves 6 too.
		{"recycling", nil, "accounts=yes plan=both offsite_price=4 tax=30", values{
			"tax_revenue": 10 * 30, "user_charges": 30 * 4, "intake[A,refinery]": 30, "intake[still]": 60, "intake[B,kiln]": 50 + 10 + 6 + 6,
		}},
	})
}

func TestAccountsAddUpUnderEveryInstrument(t *testing.T) {
	for _, study := range []string{"hazwaste/accounts.yaml", "hazwaste-instruments/thresholds.yaml", "hazwaste-instruments/pricing.yaml"} {
		outcome := sweeptest.Run(t, filepath.Join(testenv.Root(), "examples", study), sweep.Options{Set: []string{"accounts=yes"}})
		for _, row := range outcome.Table("results") {
			net, intake := row.Number("tax_revenue")+row.Number("user_charges")-row.Number("authority_cost"), 0.0
			if row["rewards"] != nil {
				net -= row.Number("rewards")
			}
			for name := range row {
				if strings.HasPrefix(name, "intake[") {
					intake += row.Number(name)
				}
			}
			treated := row.Number("incinerated") + row.Number("recycled_onsite") + row.Number("recycled_offsite")
			if row["ash"] != nil {
				treated += row.Number("ash")
			}
			if !testenv.Near(net, row.Number("authority_net"), 1e-6) || !testenv.Near(intake, treated, 1e-6) {
				t.Errorf("%s: the accounts give a net of %g and an intake of %g in %v", study, net, intake, row)
			}
		}
	}
}
