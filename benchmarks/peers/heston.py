"""Prices a put with QuantLib's FdHestonVanillaEngine, for the `heston` benchmark.

Arguments: american|european, the nine numbers of HestonPut, the steps in time, in the share and in the variance, and
then the spots. It prints the least seconds that one price takes, and then the price at each spot.
"""

import sys
import time

import QuantLib as ql

REPEATS = 5
TODAY = ql.Date(1, 1, 2021)
EXPIRY = TODAY + 365

is_american = sys.argv[1] == "american"
strike, years, rate, dividends, variance, reversion, mean, sigma, rho = map(float, sys.argv[2:11])
grid = [int(count) for count in sys.argv[11:14]]
spots = [float(spot) for spot in sys.argv[14:]]
ql.Settings.instance().evaluationDate = TODAY


def curve(value):
    return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, value * years, ql.Actual365Fixed()))


def timed_price(spot):
    # Dates are whole days, so the life of the option is the unit of time, and the rates are scaled to it.
    scaled = [years * value for value in (variance, reversion, mean, sigma)]
    quote = ql.QuoteHandle(ql.SimpleQuote(spot))
    model = ql.HestonModel(ql.HestonProcess(curve(rate), curve(dividends), quote, *scaled, rho))
    exercise = ql.AmericanExercise(TODAY, EXPIRY) if is_american else ql.EuropeanExercise(EXPIRY)
    option = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Put, strike), exercise)
    option.setPricingEngine(ql.FdHestonVanillaEngine(model, *grid))
    start = time.perf_counter()
    price = option.NPV()
    return time.perf_counter() - start, price


seconds, prices = zip(*(timed_price(spot) for spot in spots + spots[:1] * (REPEATS - len(spots))))
print(min(seconds), *prices[: len(spots)])
