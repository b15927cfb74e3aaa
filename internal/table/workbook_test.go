package table

import (
	"bytes"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func workbook(t *testing.T, cells map[string]string) []byte {
	t.Helper()
	book := excelize.NewFile()
	for name, text := range cells {
		_ = book.SetCellStr("Sheet1", name, text)
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func TestAWorkbooksEmptyRowsAreCounted(t *testing.T) {
	sheets, err := Sheets(workbook(t, map[string]string{"A1": "W", "A4": "N2"}), 10)
	if err != nil || len(sheets[0].Rows) != 2 || sheets[0].Rows[1].Empty != 2 {
		t.Fatal(sheets, err)
	}
}

func TestFarCellsCountTowardsAWorkbooksLimit(t *testing.T) {
	book, err := excelize.OpenReader(bytes.NewReader(workbook(t, map[string]string{"EWZ1": "a", "EWZ2": "b"})))
	if err != nil {
		t.Fatal(err)
	}
	cellsLeft := 7000
	if _, err := sheetRows(book, "Sheet1", 10, &cellsLeft); err == nil || !strings.Contains(err.Error(), "row 2 reaches column 4004") {
		t.Fatal(err)
	}
}
