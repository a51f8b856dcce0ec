using System.Numerics.Tensors;

namespace Deblur.Networks;

/// <summary>A linear map of standardised features, plus one hidden layer, as training/recipe/perceptron.py writes it. Immutable.</summary>
internal sealed class Perceptron
{
    // No feature is followed further than this many deviations from what training saw.
    private const float MostDeviations = 3.5f;

    private readonly float[] _means, _deviations;

    // Each row ends in its bias. An output's weights are for the features and then the hidden values.
    private readonly float[][] _hidden, _outputs;

    public Perceptron(BinaryReader reader)
    {
        int features = reader.ReadInt32(), hidden = reader.ReadInt32(), outputs = reader.ReadInt32();
        (_means, _deviations) = (Row(features), Row(features));
        (_hidden, _outputs) = (Rows(hidden, features + 1), Rows(outputs, features + hidden + 1));

        float[] Row(int length) => [.. Enumerable.Range(0, length).Select(_ => reader.ReadSingle())];

        float[][] Rows(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => Row(length))];
    }

    public float[] Apply(IEnumerable<double> features)
    {
        float[] standard = [.. features.Select((value, i) => ((float)value - _means[i]) / _deviations[i])];
        TensorPrimitives.Clamp<float>(standard, -MostDeviations, MostDeviations, standard);
        float[] all = [.. standard, .. _hidden.Select(row => MathF.Tanh(Weighted(row, standard)))];
        return Array.ConvertAll(_outputs, row => Weighted(row, all));
    }

    private static float Weighted(float[] row, float[] values) =>
        row[^1] + (float)values.Select((value, i) => (double)value * row[i]).Sum();
}
