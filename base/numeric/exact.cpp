#include "base/numeric/exact.hpp"

#include <bit>
#include <charconv>
#include <limits>
#include <numeric>
#include <utility>

#include "base/numeric/exact_parts.hpp"
#include "base/support/errors.hpp"

namespace cutdensity {
namespace {

constexpr int kShortBits = 53;  // So both terms are doubles, and a sum of two products fits a Wide.
__extension__ using Wide = __int128;

bool is_short(Wide x) { return -(Wide{1} << kShortBits) < x && x < Wide{1} << kShortBits; }

/// Euclid's algorithm. On the decimals and small fractions of a config it takes far fewer steps than std::gcd.
std::int64_t common_factor(std::int64_t any, std::int64_t positive) {
  for (any = std::abs(any); any > 1 && positive > 1;) any = std::exchange(positive, any % positive);
  if (any <= 1) return any == 1 ? 1 : positive;
  return positive == 1 ? 1 : any;
}

/// Division is slow, and most factors are 1.
std::int64_t without(std::int64_t whole, std::int64_t factor) { return factor == 1 ? whole : whole / factor; }

Exact from_rational(BigRational value) { return Exact(Exact::Parts{std::move(value), {}, 0}); }

std::int64_t common_radicand(const Exact& a, const Exact& b) {
  const std::int64_t first = a.radicand();
  const std::int64_t second = b.radicand();
  if (first != 0 && second != 0 && first != second) {
    throw InputError("two different fields: sqrt(" + std::to_string(first) + ") and sqrt(" + std::to_string(second) +
                     ") cannot be mixed");
  }
  return first != 0 ? first : second;
}

std::size_t bits_of(const BigRational& x) {
  return std::max(mpz_sizeinbase(mpq_numref(x.backend().data()), 2), mpz_sizeinbase(mpq_denref(x.backend().data()), 2));
}

BigInteger floor_of(const BigRational& x) {
  BigInteger result;
  mpz_fdiv_q(result.backend().data(), mpq_numref(x.backend().data()), mpq_denref(x.backend().data()));
  return result;
}

/// Divides out factor^2 as often as it goes, and multiplies `outside` by factor each time.
void extract_square(BigInteger& inside, BigInteger& outside, unsigned long factor) {
  while (mpz_divisible_ui_p(inside.backend().data(), factor * factor) != 0) {
    inside /= factor * factor;
    outside *= factor;
  }
}

}  // namespace

Exact::Exact(Parts&& parts) {
  if (parts.root.is_zero()) parts.radicand = 0;
  if (parts.radicand != 0 || bits_of(parts.rational) > kShortBits) {
    parts_ = std::make_shared<const Parts>(std::move(parts));
  } else {
    numerator_ = static_cast<std::int64_t>(mpz_get_d(mpq_numref(parts.rational.backend().data())));
    denominator_ = static_cast<std::int64_t>(mpz_get_d(mpq_denref(parts.rational.backend().data())));
  }
}

Exact Exact::from_short(std::int64_t numerator, std::int64_t denominator) {
  Exact x;
  x.numerator_ = numerator;
  x.denominator_ = denominator;
  return x;
}

Exact::Exact(std::int64_t numerator, std::int64_t denominator) : Exact(Exact(numerator) / Exact(denominator)) {}

Exact::Parts Exact::parts() const { return *shared_parts(); }

std::shared_ptr<const Exact::Parts> Exact::shared_parts() const {
  if (parts_) return parts_;
  auto made = std::make_shared<Parts>();
  mpz_set_d(mpq_numref(made->rational.backend().data()), static_cast<double>(numerator_));
  mpz_set_d(mpq_denref(made->rational.backend().data()), static_cast<double>(denominator_));
  return made;
}

Exact Exact::from_integer(std::int64_t value) {
  return is_short(value) ? from_short(value, 1) : from_rational(BigRational(value));
}

Exact Exact::from_double(double value) {
  if (!std::isfinite(value)) throw std::domain_error("a non-finite double has no exact value");
  BigRational result;
  mpq_set_d(result.backend().data(), value);
  return from_rational(std::move(result));
}

Exact Exact::from_digits(std::string_view digits) {
  if (std::int64_t whole = 0;
      !digits.empty() && digits.size() <= std::numeric_limits<std::int64_t>::digits10 &&
      std::from_chars(digits.data(), digits.data() + digits.size(), whole).ptr == digits.data() + digits.size())
    return whole;
  BigInteger value;
  if (mpz_set_str(value.backend().data(), std::string(digits).c_str(), 10) != 0)
    throw InputError("expected decimal digits");
  return from_rational(BigRational(value));
}

Exact Exact::sqrt(const Exact& rational) {
  if (rational.radicand() != 0) throw InputError("sqrt takes a rational number, not another root");
  if (rational.sign() < 0) throw InputError("sqrt of a negative number");
  if (rational.is_zero()) return {};
  const BigInteger below = denominator(rational.parts().rational);
  BigInteger inside = numerator(rational.parts().rational) * below;
  BigInteger outside = 1;
  if (mpz_perfect_square_p(inside.backend().data()) == 0) {
    extract_square(inside, outside, 2);
    extract_square(inside, outside, 5);
    if (inside > kMaxRadicand)
      throw InputError("the number under sqrt is too large: numerator times denominator is past the limit of 10^12");
    // Once the primes up to its cube root are gone, the rest has at most two prime factors.
    auto rest = inside.convert_to<unsigned long>();
    inside = 1;
    for (unsigned long factor = 2; factor * factor * factor <= rest; ++factor) {
      for (; rest % factor == 0; rest /= factor) inside *= factor;
      extract_square(inside, outside, factor);
    }
    const BigInteger root = boost::multiprecision::sqrt(BigInteger(rest));
    if (root * root == rest)
      outside *= root;
    else
      inside *= rest;
    return Exact(Parts{{}, BigRational(outside) / BigRational(below), inside.convert_to<std::int64_t>()});
  }
  return from_rational(BigRational(boost::multiprecision::sqrt(inside)) / BigRational(below));
}

int Exact::sign() const {
  if (!parts_) return numerator_ == 0 ? 0 : (numerator_ > 0 ? 1 : -1);
  const Parts& x = *parts_;
  const int first = x.rational.sign();
  const int second = x.root.sign();
  if (first * second >= 0) return first != 0 ? first : second;
  return x.rational * x.rational > x.root * x.root * x.radicand ? first : second;
}

bool Exact::is_integer() const {
  return parts_ ? radicand() == 0 && denominator(parts_->rational) == 1 : denominator_ == 1;
}
std::int64_t Exact::radicand() const { return parts_ ? parts_->radicand : 0; }

std::size_t Exact::bits() const {
  if (!parts_) return std::bit_width(static_cast<std::uint64_t>(std::max(std::abs(numerator_), denominator_)));
  return std::max(bits_of(parts_->rational), bits_of(parts_->root));
}

std::int64_t Exact::to_integer() const {
  if (!is_integer() || bits() > 63) throw std::domain_error("not a 64-bit integer");
  return numerator(parts().rational).convert_to<std::int64_t>();
}

Exact Exact::floor() const {
  const Parts x = parts();
  if (x.radicand == 0) return from_rational(BigRational(floor_of(x.rational)));
  const BigInteger root = boost::multiprecision::sqrt(floor_of(x.root * x.root * x.radicand));
  Exact result = from_rational(BigRational(floor_of(x.rational) + (x.root.sign() > 0 ? root : -root - 1)));
  return result + 1 <= *this ? result + 1 : result;  // The sum of two floors is at most 1 short.
}

Exact Exact::pow(std::int64_t exponent) const {
  if (exponent < 0) return Exact(1) / pow(-exponent);
  Exact result = 1;
  for (Exact square = *this; exponent != 0; exponent /= 2) {
    if (exponent % 2 != 0) result *= square;
    if (exponent > 1) square *= square;
  }
  return result;
}

Exact Exact::round(const Exact& scale, Rounding rounding) const {
  const Exact scaled = *this * scale;
  if (rounding == Rounding::up) return -(-scaled).floor() / scale;
  return (rounding == Rounding::down ? scaled : scaled + Exact(1, 2)).floor() / scale;
}

Interval Exact::interval() const {
  if (is_zero()) return {};
  if (!parts_) {
    // The quotient is one of the two doubles around the value. A fused multiply-add has the sign of its miss.
    const auto [top, bottom] = std::pair(static_cast<double>(numerator_), static_cast<double>(denominator_));
    const double quotient = top / bottom;
    const double miss = std::fma(quotient, bottom, -top);
    return miss == 0 ? quotient : hull(quotient, std::nextafter(quotient, miss < 0 ? kInfinity : -kInfinity));
  }
  if (radicand() != 0) {
    // The parts may cancel, so take a rational on each side instead of adding doubles.
    const Exact scale = Exact(2).pow(400);
    const Exact below = round(scale, Rounding::down);
    return hull(below.interval(), (below + Exact(1) / scale).interval());
  }
  const BigRational& value = parts_->rational;
  const double guess = mpq_get_d(value.backend().data());
  if (!(std::abs(guess) < 1e300)) return Interval::whole_line();
  if (std::abs(guess) < kUnderflow) return sign() > 0 ? Interval(0, 2 * kUnderflow) : Interval(-2 * kUnderflow, 0);
  // The conversion is not trusted: both ends are checked by exact comparison.
  const Exact held = from_double(guess);
  if (held == *this) return guess;
  const bool guess_is_low = held < *this;
  const double other = std::nextafter(guess, guess_is_low ? kInfinity : -kInfinity);
  if ((from_double(other) < *this) == guess_is_low) return Interval::whole_line();
  return hull(guess, other);
}

std::string Exact::canonical() const {
  const Parts x = parts();
  if (x.radicand == 0) return x.rational.str();
  return x.rational.str() + (x.root.sign() > 0 ? "+" : "") + x.root.str() + "*sqrt(" + std::to_string(x.radicand) + ")";
}

std::string Exact::text() const {
  if (radicand() != 0 || is_integer()) return canonical();
  BigInteger rest = denominator(parts().rational);
  const auto remove = [&rest](int factor) {
    return mpz_remove(rest.backend().data(), rest.backend().data(), BigInteger(factor).backend().data());
  };
  const auto twos = remove(2);
  const auto fives = remove(5);
  return rest == 1 ? decimal(static_cast<int>(std::max(twos, fives)), Rounding::nearest) : canonical();
}

std::string Exact::decimal(int places, Rounding rounding) const {
  const Exact units = (*this * power_of_ten(places)).round(1, rounding);
  std::string digits = abs(units).canonical();
  const auto count = static_cast<std::size_t>(places);
  if (digits.size() <= count) digits.insert(0, count + 1 - digits.size(), '0');
  if (count > 0) digits.insert(digits.size() - count, ".");
  return units.sign() < 0 ? "-" + digits : digits;
}

Exact operator-(const Exact& a) {
  if (!a.parts_) return Exact::from_short(-a.numerator_, a.denominator_);
  return Exact(Exact::Parts{-a.parts_->rational, -a.parts_->root, a.parts_->radicand});
}

Exact operator+(const Exact& a, const Exact& b) {
  if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
  if (!a.parts_ && !b.parts_) {
    const std::int64_t common = common_factor(a.denominator_, b.denominator_);
    const Wide top =
        Wide{a.numerator_} * without(b.denominator_, common) + Wide{b.numerator_} * without(a.denominator_, common);
    const Wide bottom = Wide{a.denominator_} * without(b.denominator_, common);
    if (is_short(top) && is_short(bottom)) {
      const std::int64_t factor =
          common_factor(static_cast<std::int64_t>(top), common);  // As both were in lowest terms.
      return Exact::from_short(without(static_cast<std::int64_t>(top), factor),
                               without(static_cast<std::int64_t>(bottom), factor));
    }
  }
  const std::int64_t d = common_radicand(a, b);
  const auto [x, y] = std::pair(a.shared_parts(), b.shared_parts());
  if (d == 0) return from_rational(x->rational + y->rational);
  return Exact(Exact::Parts{x->rational + y->rational, x->root + y->root, d});
}

Exact operator-(const Exact& a, const Exact& b) { return a + -b; }

Exact operator*(const Exact& a, const Exact& b) {
  if (a.is_zero() || b.is_zero()) return {};
  if (!a.parts_ && !b.parts_) {
    const std::int64_t first = common_factor(a.numerator_, b.denominator_);
    const std::int64_t second = common_factor(b.numerator_, a.denominator_);
    const Wide top = Wide{without(a.numerator_, first)} * without(b.numerator_, second);
    const Wide bottom = Wide{without(a.denominator_, second)} * without(b.denominator_, first);
    if (is_short(top) && is_short(bottom))
      return Exact::from_short(static_cast<std::int64_t>(top), static_cast<std::int64_t>(bottom));
  }
  const std::int64_t d = common_radicand(a, b);
  const auto [x, y] = std::pair(a.shared_parts(), b.shared_parts());
  if (d == 0) return from_rational(x->rational * y->rational);
  return Exact(Exact::Parts{x->rational * y->rational + x->root * y->root * d,
                            x->rational * y->root + x->root * y->rational, d});
}

Exact operator/(const Exact& a, const Exact& b) {
  if (b.is_zero()) throw InputError("division by zero");
  if (!b.parts_) return a * Exact::from_short(b.sign() * b.denominator_, std::abs(b.numerator_));
  const Exact::Parts& y = *b.parts_;
  if (common_radicand(a, b) == 0) return from_rational(a.shared_parts()->rational / y.rational);
  const BigRational norm = y.rational * y.rational - y.root * y.root * y.radicand;
  return a * Exact(Exact::Parts{y.rational / norm, -y.root / norm, y.radicand});
}

std::strong_ordering operator<=>(const Exact& a, const Exact& b) {
  if (!a.parts_ && !b.parts_) return Wide{a.numerator_} * b.denominator_ <=> Wide{b.numerator_} * a.denominator_;
  return (common_radicand(a, b) == 0 ? a.shared_parts()->rational.compare(b.shared_parts()->rational)
                                     : (a - b).sign()) <=> 0;
}

bool operator==(const Exact& a, const Exact& b) {
  if (!a.parts_ || !b.parts_)
    return a.parts_ == b.parts_ && a.numerator_ == b.numerator_ && a.denominator_ == b.denominator_;
  return a.radicand() == b.radicand() && a.parts_->rational == b.parts_->rational && a.parts_->root == b.parts_->root;
}

}  // namespace cutdensity
