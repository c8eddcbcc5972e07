package wio_test

import (
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/modeltest"
	"github.com/ecosweep/ecosweep/models/wio"
)

func TestBadTablesAreReportedWhereTheyAre(t *testing.T) {
	tests := []struct {
		table, text  string
		place, cause string
	}{
		{"allocation", "treatment,trash,ash\nburn,0.5,\ndump,0.4,1\n", `allocation.csv:1: column "trash"`, "sum to 0.9;"},
		{"allocation", "treatment,trash,ash\nburn,0.5,\ndump,0.5,\n", `allocation.csv:1: column "ash"`, "sum to 0;"},
		{"allocation", "treatment,trash,ash\nburn,-0.5,\ndump,1.5,1\n", "allocation.csv:2", "-0.5"},
		{"allocation", "treatment,trash\nburn,0.5\ndump,0.5\n", "waste_out.csv:3", `"ash" is not a waste that has a column in allocation`},
		{"allocation", "treatment,trash,ash\nbrun,0.5,\ndump,0.5,1\n", "allocation.csv:2", `no column in goods; did you mean "burn"?`},
		{"allocation", "treatment,trash,ash\nwidgets,0.5,\ndump,0.5,1\n", "allocation.csv:2", "is a good too"},
		{"allocation", "treatment,trash,ash\nburn,,\ndump,1,1\n", "allocation.csv:2", "has flows in the tables, but these shares give it 0"},
		{"goods", "good," + columns + "widget,20,2,,68,10\n", "goods.csv:2", `did you mean "widgets"?`},
		{"goods", "good," + columns + "widgets,20,2,,-68,10\n", "goods.csv:2", "is -36; it must be positive"},
		{"goods", "good,widgets,burn,dump\nwidgets,20,2,\n", "goods.csv:1", "no final demand"},
		{"waste_in", "waste,widget,burn,dump,households,Exports\ntrash,10,,,,\n", `waste_in.csv:1: column "widget"`, `did you mean "widgets"?`},
		{"loads", "load,widgets,burn,dump,households\nco2,1,1,1,1\n", "loads.csv:1", `"Exports" of goods is missing`},
		{"loads", "load," + columns + "gdp,1,1,1,1,1\n", "loads.csv:2", "uses the name"},
		{"technologies", technologies + "burn,,,\n", "technologies.csv:2", "is a sector or treatment already"},
		{"technologies", technologies + "new,,households,\n", `technologies.csv:2: column "like"`, "is not a sector"},
		{"technologies", technologies + "new,,burn,\nnewer,,new,\n", "technologies.csv:3", "is a technology"},
		{"technologies", technologies + "new,gadgets,,\n", `technologies.csv:2: column "makes"`, "gadgets"},
		{"technologies", technologies + "new,,,a+b\n", `technologies.csv:2: column "group"`, "cannot name a group"},
		{"routes", routes + "widgets,trash,,\n", "routes.csv:2", "makes a good"},
		{"routes", routes + "burn,trsh,,\n", `routes.csv:2: column "waste"`, `did you mean "trash"?`},
		{"adjustments", adjustments + "brun,,loads,co2,1\n", `adjustments.csv:2: column "activity"`, `did you mean "burn"?`},
		{"adjustments", adjustments + "burn,,goods,co2,1\n", `adjustments.csv:2: column "row"`, "is not a good"},
		{"adjustments", adjustments + "widgets,trash,loads,co2,1\n", "adjustments.csv:2", "makes a good"},
		{"adjustments", adjustments + "widgets,,goods,widgets,0.8\nburn,,goods,widgets,-0.1\n", "goods.csv", "no single solution"},
		{"capacities", "activity,capacity\nbrun,1\n", "capacities.csv:2", `did you mean "burn"?`},
		{"settings", "name,value\noptions,green\n", "settings.csv:2", `"green" is not a group`},
		{"settings", "name,value\nfootprints,all\n", "settings.csv:2", "allocation: current"},
		{"settings", "name,value\nallocation,current\nfootprints,c02\n", "settings.csv:3", `did you mean "co2"?`},
	}
	for _, test := range tests {
		t.Run(test.table, func(t *testing.T) {
			err := modeltest.BuildError(t, wio.Kind(), village(t, tables{test.table: test.text}))
			modeltest.ExpectInputError(t, err, test.place, test.cause)
		})
	}
}
