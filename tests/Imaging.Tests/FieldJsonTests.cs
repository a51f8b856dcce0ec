using System.Text;
using Deblur.Blurs;
using Deblur.Imaging.Fields;

namespace Deblur.Imaging.Tests;

public class FieldJsonTests
{
    private static readonly Kernel Stroke = new([0.1f, 0.7f, 0.2f], 3, 1);
    private static readonly CameraBlur Camera = new(Lens.Of(90, 60, 35), [new Pose(-1.25f, 0.1f, -2, 0.3f), new Pose(0.5f, 0, 1.7f, 0.7f)]);
    private static readonly Coverage Part = new(new Region(0, 0, 90, 60), [0, 255, 255, 0, 40, 255], 3);

    private static readonly DefocusBlur Defocus = new(Part);
    private static readonly FlowBlur Flow = new(Part.Frame, [new(7.5f, 1), new(-9, -2), new(3, 3.25f), new(0, 6)], 2);

    private static readonly BlurField Things = LayeredBlur.Of(
        [new UniformBlur(Stroke).Within(Part),
            new UniformBlur(new Kernel([1, 1, 1], 1, 3)).Within(new Coverage(Part.Frame, [255, 0, 0], 3))]).In(Light.Linear);

    private static readonly BlurField[] Fields =
    [
        new UniformBlur(Stroke).In(Light.Stored), Camera.In(Light.Linear), new UniformBlur(Stroke).Within(Part), Camera.Within(Part),
        ScaledBlur.Of(new UniformBlur(Stroke).In(Light.Linear), 4, new Region(0, 0, 360, 240)),
        ScaledBlur.Of(Camera.Within(Part), 3, new Region(0, 0, 272, 181)),
        Defocus.In(Light.Linear), Defocus.Within(Part), Flow, Things,
        .. new[] { Defocus, Flow.Within(Part), Things }.Select(blur => ScaledBlur.Of(blur, 3, new Region(0, 0, 272, 181))),
    ];

    [Fact]
    public void Every_kind_comes_back_exactly() => Assert.All(Fields, field =>
    {
        var read = FieldJson.Read(FieldJson.Write(field));
        Assert.Equal((field.Kind, field.Light, field.WorkingShrink), (read.Kind, read.Light, read.WorkingShrink));
        Assert.Equal(FieldJson.Write(field), FieldJson.Write(read));
        Assert.All(
            [(0, 0), (45, 10), (89, 59)],
            at => Assert.Equal(field.KernelAt(at.Item1, at.Item2).Weights, read.KernelAt(at.Item1, at.Item2).Weights));
    });

    [Fact]
    public void What_a_release_could_write_is_still_written_in_its_version() => Assert.All(
        Fields.Where(field => field.Kind != FieldKind.Layers),
        field => Assert.StartsWith("""{"version":1,""", Encoding.UTF8.GetString(FieldJson.Write(field))));

    [Theory]
    [InlineData("""{"version":3,"kind":"uniform","weights":[[1]]}""", "version 3")]
    [InlineData("""{"version":2,"kind":"layers","layers":[]}""", "from 1 to 16 layers")]
    [InlineData("""{"version":2,"kind":"layers","layers":[{"version":2,"kind":"layers","width":9,"height":9}]}""", "defocus is missing")]
    [InlineData(
        """{"version":2,"kind":"layers","layers":[{"version":2,"kind":"layers","width":9,"height":9,"motions":[[[900,0]]]}]}""",
        "pixels long")]
    [InlineData(
        """
        {"version":2,"kind":"layers",
         "layers":[{"version":2,"kind":"uniform","weights":[[1]]},{"version":2,"kind":"uniform","weights":[[1]]}]}
        """,
        "no part")]
    [InlineData("""{"version":1,"kind":"uniform","weights":[[1],[1,2]]}""", "differ in length")]
    [InlineData("""{"version":1,"kind":"uniform","shrink":9999,"workingCopy":{"version":1,"kind":"uniform","weights":[[1]]}}""", "shrink")]
    [InlineData("""{"version":1,"kind":"camera","width":9,"height":9,"focalLength":9,"poses":[[900,0,0,1]]}""", "over 255")]
    [InlineData(
        """{"version":1,"kind":"local","width":9,"height":9,"weights":[[1]],"part":{"columns":9999,"rows":9999,"shares":""}}""",
        "cells")]
    [InlineData(
        """{"version":1,"kind":"local","width":9,"height":9,"weights":[[1]],"part":{"columns":2,"rows":2,"shares":"AAAA"}}""",
        "damaged")]
    public void A_refusal_names_the_cause(string json, string cause) =>
        Assert.Contains(cause, Assert.Throws<DeblurException>(() => FieldJson.Read(Encoding.UTF8.GetBytes(json))).Message);

    [Fact]
    public void Damage_gives_a_field_or_a_refusal()
    {
        var random = new Random(1);
        var refused = 0;
        for (var trial = 0; trial < 2000; trial++)
        {
            var bytes = FieldJson.Write(Fields[trial % Fields.Length]);
            bytes[random.Next(bytes.Length)] = "019-e.,]\"nA"u8[random.Next(11)];
            try
            {
                Assert.Equal(1, FieldJson.Read(bytes).KernelAt(0, 0).Weights.ToArray().Sum(), 1e-3);
            }
            catch (DeblurException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 500, 1999);
    }
}
