package matching

// A shortlist is the columns that were cheapest for a row when it last looked at them all. Prices
// only rise, so beyond stays a lower bound on the price of every other column.
type shortlist struct {
	choices [shortlistSize]choice
	count   int
	beyond  float64
}

const shortlistSize = 8

type choice struct {
	column int32
	cost   float64
}

// insert adds a choice that is cheaper than beyond. prices holds those of the list, which rise. The
// choice that fills the list sets beyond, and is the next to go.
func (s *shortlist) insert(c choice, price float64, prices *[shortlistSize]float64) {
	s.count = min(s.count+1, shortlistSize)
	at := s.count - 1
	for ; at > 0 && prices[at-1] > price; at-- {
		s.choices[at], prices[at] = s.choices[at-1], prices[at-1]
	}
	s.choices[at], prices[at] = c, price
	if s.count == shortlistSize {
		s.beyond = prices[shortlistSize-1]
	}
}
