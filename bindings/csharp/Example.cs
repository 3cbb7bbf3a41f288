// The main job: the alignments of a file as NURBS in space, whose numbers a host such as Rhino or Revit takes.
using System;
using System.Globalization;
using System.IO;
using Spiral;
using static Spiral.Native;

static class Example
{
    static int Main(string[] arguments)
    {
        try
        {
            byte[] bytes = File.ReadAllBytes(arguments[0]);
            var reading = ReadOptions.Default;
            spiral_document_read(bytes, (UIntPtr)bytes.Length, ref reading, out Document document).Check();
            using (document)
            {
                spiral_document_count(document, out UIntPtr count).Check();
                for (uint index = 0; index < (uint)count; index++) PrintAxis(document, (UIntPtr)index);
            }
            return 0;
        }
        catch (SpiralException error)
        {
            Console.Error.WriteLine($"{error.Status}: {error.Message}");
            return 1;
        }
    }

    static void PrintAxis(Document document, UIntPtr index)
    {
        var options = NurbsOptions.Default;
        options.position_tolerance = 1e-4;
        spiral_document_name(document, index, out IntPtr name).Check();
        spiral_document_alignment(document, index, UIntPtr.Zero, out Alignment alignment).Check();
        using (alignment)
        {
            spiral_alignment_to_nurbs(alignment, ref options, out Curve3 axis, out NurbsReport report).Check();
            using (axis)
            {
                spiral_curve3_data(axis, out Nurbs3 data).Check();
                Point3[] points = Values.Read<Point3>(data.points, data.point_count);
                double[] knots = Values.Read<double>(data.knots, data.knot_count);
                Console.WriteLine(string.Format(
                    CultureInfo.InvariantCulture, "{0}: {1:F1} m from height {2:F3}, {3} control points, within {4:G2}",
                    Values.Text(name), knots[knots.Length - 1], points[0].z, points.Length, report.position_error));
            }
        }
    }
}
