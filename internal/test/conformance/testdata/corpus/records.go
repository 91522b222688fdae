package corpus

import "time"

// Random queries fill a few fields of these structs, and so need few types:
// the compiler takes far longer over each new linq.Query type than over a query.
type (
	Values struct {
		Int1, Int2, Int3          int
		Float1, Float2            float64
		String1, String2, String3 string
		Bool1, Bool2              bool
		Time1, Time2              time.Time
		Bytes1                    []byte
		OptInt1, OptInt2          *int
		OptFloat1                 *float64
		OptString1                *string
		OptBool1                  *bool
		OptTime1                  *time.Time
		OptBytes1                 *[]byte
	}
	Nest struct {
		Values
		Values1, Values2 Values
		OptValues1       *Values
		Sample1          Sample
		OptSample1       *Sample
		Customer1        Customer
		OptCustomer1     *Customer
		Order1           Order
		OptOrder1        *Order
		OptGadget1       *Gadget
		Mark1            Mark
		OptMark1         *Mark
		Blank1           Blank
		OptBlank1        *Blank
		OptVoid1         *Void
	}
	Lists struct {
		Values
		Ints      []int
		Strings   []string
		OptInts   []*int
		Records   []Values
		Nests     []Nest
		Samples   []Sample
		Customers []Customer
		Orders    []Order
		Gadgets   []Gadget
		Marks     []Mark
		Blanks    []Blank
		Inner     []Lists
	}
)
