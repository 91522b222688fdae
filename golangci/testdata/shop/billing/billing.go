package billing

import "github.com/linqvet/linqvet/linq"

//linq:dialect postgres
//linq:schema billing
type Books struct{ Bills linq.Table[Bill] }

type Bill struct {
	ID    int64
	Payer string
	Paid  int
}
