using System.Runtime.InteropServices;
using Deblur.Mapping;
using Deblur.Networks;

namespace Deblur.Tests.Networks;

/// <summary>The pins hold a small input for each network, and what PyTorch made of it when training/run exported the weights.</summary>
[Trait("Category", "Vectors")]
public class NetworkTests
{
    [Theory]
    [InlineData("kernels", 2)]
    [InlineData("restorer", 2)]
    [InlineData("deringer", 1)]
    [InlineData("refocus", 2)]
    [InlineData("outline", 1)]
    public void A_network_gives_what_PyTorch_gave(string name, int count)
    {
        using var pin = new BinaryReader(File.OpenRead(PinOf(name)));
        foreach (var network in ModelFile.Read(name, reader => Enumerable.Range(0, count).Select(_ => new UNet(reader)).ToArray()))
        {
            int planes = pin.ReadInt32(), height = pin.ReadInt32(), width = pin.ReadInt32();
            using var inputs = new Planes(planes, _ => Plane.From(width, height, (_, _) => pin.ReadSByte() / 128f));
            using var outputs = network.Apply(inputs.All, RunContext.Alone);
            outputs.ForEach(output =>
            {
                using var expected = Plane.From(width, height, (_, _) => (float)pin.ReadHalf());

                // The pin holds half floats, which have eleven bits.
                Scenes.AssertClose(expected, output, expected.Values.ToArray().Max(Math.Abs) / 1000);
            });
        }

        Assert.Equal(pin.BaseStream.Length, pin.BaseStream.Position);
    }

    [Theory]
    [InlineData("judge", 4)]
    [InlineData("verdict", 1)]
    public void A_perceptron_gives_what_PyTorch_gave(string name, int count)
    {
        var pin = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(PinOf(name)).AsSpan()).ToArray();
        var outputs = ModelFile.Read(name, reader => new Perceptron(reader)).Apply(pin[..^count].Select(value => (double)value));
        Assert.Equal(pin[^count..], outputs, (expected, actual) => Math.Abs(expected - actual) < 1e-3);
    }

    [Fact]
    public void The_map_of_a_picture_gives_the_verdict_the_features_that_it_had_in_training()
    {
        using var pin = new BinaryReader(File.OpenRead(PinOf("map")));
        int height = pin.ReadInt32(), width = pin.ReadInt32();
        var picture = Picture.FromBytes(pin.ReadBytes(width * height), width, height, 1);
        var features = Verdict.Features(MapReader.Read(picture, RunContext.Alone));
        Assert.All(features, feature => Assert.Equal(pin.ReadSingle(), feature, 2e-3));
        Assert.Equal(pin.BaseStream.Length, pin.BaseStream.Position);
    }

    [Theory]
    [InlineData(2, 2)]
    [InlineData(50, 6)]
    [InlineData(98, 18)]
    public void Planes_of_any_even_size_come_back_in_that_size(int width, int height)
    {
        using var inputs = new Planes(6, index => Scenes.Noise(width, height, index));
        using var outputs = ModelFile.Read("outline", reader => new UNet(reader)).Apply(inputs.All, RunContext.Alone);
        Assert.All(outputs.All, output => Assert.True(output.Bounds == inputs[0].Bounds && double.IsFinite(output.Sum())));
    }

    [Fact]
    public void A_window_gives_what_a_crop_would_and_zero_around_it()
    {
        var (network, window) = (ModelFile.Read("outline", reader => new UNet(reader)), new Region(6, 10, 52, 24));
        using var inputs = new Planes(6, index => Scenes.Noise(80, 40, index));
        using var crops = inputs.Map(plane => plane.Crop(window));
        using Planes ofCrop = network.Apply(crops.All, RunContext.Alone), ofWindow = network.Apply(inputs.All, window, RunContext.Alone);
        foreach (var (cropped, actual) in ofCrop.All.Zip(ofWindow.All))
        {
            using var expected = Plane.Zeros(actual.Width, actual.Height);
            expected.Paste(cropped, window.X, window.Y);
            Assert.Equal(expected.Values, actual.Values);
        }
    }

    private static string PinOf(string name) => Path.Combine(AppContext.BaseDirectory, "Networks", $"{name}.pin");
}
