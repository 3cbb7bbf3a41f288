// Calls the library through each kind of declaration, and then prints the layout of every struct as C assertions.
using System;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using Spiral;
using static Spiral.Native;

static class Checks
{
    static void Require(bool holds, string what)
    {
        if (!holds) throw new Exception(what);
    }

    static void CheckCalls()
    {
        spiral_gcs_new(new Pose(), 0, Math.PI, 1, 0, out Curve clothoid).Check();
        var points = new Point[1];
        spiral_curve_points(clothoid, new[] { 1.0 }, (UIntPtr)1, points).Check();
        Require(Math.Abs(points[0].x - 0.7798934003768228) < 1e-14, "the end is not Fresnel's C(1)");

        var (options, offsets) = (OffsetOptions.Default, new IntPtr[4]);
        spiral_curve_offset_trimmed(clothoid, 0.1, ref options, offsets, (UIntPtr)4, out UIntPtr count).Check();
        using (var offset = new Curve(offsets[0]))
        {
            spiral_curve_length(offset, out double length).Check();
            Require((int)count == 1 && Math.Abs(length - (1 - 0.05 * Math.PI)) < 1e-12, "the offset's length is wrong");
        }

        using (var pins = new Pins())
        {
            var (picture, curves) = (SvgOptions.Default, pins.Handles(clothoid));
            picture.title = pins.Text("Süd");
            clothoid.Dispose();
            spiral_curves_to_svg(curves, (UIntPtr)1, ref picture, null, UIntPtr.Zero, out UIntPtr size).Check();
            var text = new byte[(int)size];
            spiral_curves_to_svg(curves, (UIntPtr)1, ref picture, text, size, out size).Check();
            Require(Encoding.UTF8.GetString(text).Contains("<title>Süd</title>"), "the title is lost");
        }
        Require(Throws<ObjectDisposedException>(() => spiral_curve_length(clothoid, out double _)) != null, "no error");
        var error = Throws<SpiralException>(() => spiral_gcs_new(new Pose(), 0, 0, -1, 0, out Curve _).Check());
        Require(error.Status == Status.SPIRAL_ERROR_INVALID_ARGUMENT && error.Message.StartsWith("length is -1"), error.Message);
    }

    static T Throws<T>(Action action) where T : Exception
    {
        try { action(); }
        catch (T error) { return error; }
        return null;
    }

    static void Main()
    {
        Marshal.PrelinkAll(typeof(Native));
        CheckCalls();
        foreach (Type type in typeof(Native).Assembly.GetExportedTypes().Where(own => own.IsValueType && !own.IsEnum))
        {
            Console.WriteLine($"_Static_assert(sizeof(Spiral{type.Name}) == {Marshal.SizeOf(type)}, \"\");");
            foreach (FieldInfo field in type.GetFields())
            {
                Console.WriteLine($"_Static_assert(offsetof(Spiral{type.Name}, {field.Name}) == {Marshal.OffsetOf(type, field.Name)}, \"\");");
            }
        }
    }
}
