// Open CASCADE's conversion of a clothoid to a C2 B-spline of at most a given degree, on an adaptor over a given Fresnel routine;
// and its intersection of cubics.
#include <Adaptor2d_Curve2d.hxx>
#include <Geom2dAPI_InterCurveCurve.hxx>
#include <Geom2dConvert_ApproxCurve.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_BezierCurve.hxx>
#include <TColStd_Array1OfReal.hxx>
#include <cmath>
#include <complex>

namespace {

using Complex = std::complex<double>;
using Fresnel = void (*)(double x, double *cosine, double *sine);

// From the origin along +x, with rising curvature.
class Clothoid : public Adaptor2d_Curve2d {
 public:
  Clothoid(Fresnel fresnel, double k0, double rate, double first, double last)
      : fresnel_(fresnel), k0_(k0), rate_(rate), first_(first), last_(last), scale_(std::sqrt(M_PI / rate)),
        turn_(std::polar(scale_, -0.5 * k0 * k0 / rate)), start_(integral(0)) {}

  double FirstParameter() const override { return first_; }
  double LastParameter() const override { return last_; }
  GeomAbs_Shape Continuity() const override { return GeomAbs_CN; }
  GeomAbs_CurveType GetType() const override { return GeomAbs_OtherCurve; }
  int NbIntervals(GeomAbs_Shape) const override { return 1; }
  void Intervals(TColStd_Array1OfReal &ends, GeomAbs_Shape) const override {
    ends(ends.Lower()) = first_;
    ends(ends.Lower() + 1) = last_;
  }
  Handle(Adaptor2d_Curve2d) Trim(double first, double last, double) const override {
    return new Clothoid(fresnel_, k0_, rate_, first, last);
  }
  gp_Pnt2d Value(double s) const override {
    const Complex point = (integral(s) - start_) * turn_;
    return {point.real(), point.imag()};
  }
  void D0(double s, gp_Pnt2d &point) const override { point = Value(s); }
  void D1(double s, gp_Pnt2d &point, gp_Vec2d &first) const override {
    const double heading = s * (k0_ + 0.5 * rate_ * s);
    point = Value(s);
    first.SetCoord(std::cos(heading), std::sin(heading));
  }
  void D2(double s, gp_Pnt2d &point, gp_Vec2d &first, gp_Vec2d &second) const override {
    D1(s, point, first);
    second = gp_Vec2d(-first.Y(), first.X()) * (k0_ + rate_ * s);
  }

 private:
  Complex integral(double s) const {
    double cosine, sine;
    fresnel_((s + k0_ / rate_) / scale_, &cosine, &sine);
    return {cosine, sine};
  }

  Fresnel fresnel_;
  double k0_, rate_, first_, last_, scale_;
  Complex turn_, start_;
};

}  // namespace

// Returns the number of control points, or 0 if the tolerance is missed.
extern "C" int occt_convert(Fresnel fresnel, double k0, double k1, double length, double tolerance, int degree) {
  const Handle(Adaptor2d_Curve2d) clothoid = new Clothoid(fresnel, k0, (k1 - k0) / length, 0, length);
  const Geom2dConvert_ApproxCurve result(clothoid, tolerance, GeomAbs_C2, 1000, degree);
  return result.IsDone() ? result.Curve()->NbPoles() : 0;
}

// Makes each pair of cubics from eight points, and returns how many points and stretches they share in all.
extern "C" size_t occt_intersect(const gp_Pnt2d *points, size_t pairs, double tolerance) {
  size_t count = 0;
  for (const gp_Pnt2d *pair = points; pair != points + 8 * pairs; pair += 8) {
    const Handle(Geom2d_Curve) a = new Geom2d_BezierCurve(TColgp_Array1OfPnt2d(pair[0], 1, 4));
    const Handle(Geom2d_Curve) b = new Geom2d_BezierCurve(TColgp_Array1OfPnt2d(pair[4], 1, 4));
    const Geom2dAPI_InterCurveCurve found(a, b, tolerance);
    count += static_cast<size_t>(found.NbPoints() + found.NbSegments());
  }
  return count;
}
