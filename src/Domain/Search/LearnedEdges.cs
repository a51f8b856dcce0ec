using System.Numerics;
using Deblur.Networks;
using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// Corrects the gradients of an <see cref="EdgeImage"/> with a network, which also predicts a confidence for each pixel. The constants must
/// match those in training/recipe/kernels.py.
/// </summary>
internal static class LearnedEdges
{
    // The fixed part of the weight on ‖∇x‖² in the Wiener deconvolution that shows the network the texture which the edge image lacks.
    private const float WienerRidge = 0.003f;

    // The part of that weight which grows with the noise, per unit of noise variance.
    private const float WienerRidgePerVariance = 20;

    // Multiplies the gradients, texture and residual on their way into the network.
    private const float EdgeGain = 8;

    // Divides the network's additive correction to the gradients.
    private const float AddedGain = 32;

    // Subtracted from the confidence's logit at clipped pixels.
    private const float ClippedDistrust = 4;

    // The radius of the box filter that smooths the confidence, in pixels.
    private const int TrustReach = 3;

    /// <summary>
    /// The spectra of the corrected gradients g and of their residual ∇y − k∗g, both weighted by the confidence and the view's weights.
    /// </summary>
    public static (Gradients Edges, Gradients Errors) Draw(
        UNet network, EstimationView view, Spectrum transfer, EdgeImage sketch, RunContext run)
    {
        using Plane texture = Wiener(view, transfer), dx = texture.Like(), dy = texture.Like(), residual = sketch.Residual.Clone();
        using var clipped = view.Clipped?.Clone() ?? Plane.Zeros(dx.Width, dx.Height);
        texture.AddScaled(sketch.Edges, -1);
        Differences.Gradient(sketch.Edges, dx, dy);
        Array.ForEach([dx, dy, texture, residual], plane => plane.Scale(EdgeGain));

        // Outputs 0 and 1 are added to the horizontal and vertical gradients, 2 is the relative change in the edge image's gradients, 3 is
        // the amount of texture to mix in, and 4 is the confidence's logit.
        using var outputs = network.Apply([dx, dy, texture, sketch.Edges, clipped, residual], run);

        using Plane textureDx = dx.Like(), textureDy = dx.Like(), seenDx = dx.Like(), seenDy = dx.Like();
        Differences.Gradient(texture, textureDx, textureDy);
        Differences.Gradient(view.Blurred, seenDx, seenDy);
        outputs[4].AddScaled(clipped, -ClippedDistrust);
        foreach (ref var trust in outputs[4].Vectors)
        {
            trust = 2 * Logistic.Of(trust);
        }

        using var weights = outputs[4].BoxMean(TrustReach);
        weights.Multiply(view.OpenWeights);
        var (across, down) = run.Both(() => Compare(dx, textureDx, outputs[0], seenDx), () => Compare(dy, textureDy, outputs[1], seenDy));
        return (new Gradients(across.Edges, down.Edges), new Gradients(across.Errors, down.Errors));

        (Spectrum Edges, Spectrum Errors) Compare(Plane edges, Plane textured, Plane additions, Plane seen)
        {
            Span<Vector<float>> edge = edges.Vectors, fine = textured.Vectors, added = additions.Vectors;
            Span<Vector<float>> gate = outputs[2].Vectors, kept = outputs[3].Vectors;
            for (var i = 0; i < edge.Length; i++)
            {
                edge[i] = (edge[i] + gate[i] * edge[i] + kept[i] * fine[i]) * (1 / EdgeGain) + added[i] * (1 / AddedGain);
            }

            var spectrum = view.Fft.Forward(edges);
            spectrum.SetProduct(transfer, spectrum);
            view.Fft.Inverse(spectrum, textured);
            seen.AddScaled(textured, -1);
            seen.Multiply(weights);
            edges.Multiply(weights);
            view.Fft.Forward(edges, spectrum);
            return (spectrum, view.Fft.Forward(seen));
        }
    }

    private static Plane Wiener(EstimationView view, Spectrum transfer)
    {
        using var spectrum = view.Fft.NewSpectrum();
        using var gain = transfer.Power();
        var ridge = WienerRidge + WienerRidgePerVariance * view.Noise * view.Noise;
        Span<Vector<float>> gains = gain.Vectors, laplacian = view.Laplacian.Vectors;
        for (var i = 0; i < gains.Length; i++)
        {
            gains[i] = Vector<float>.One / (gains[i] + ridge * laplacian[i]);
        }

        spectrum.SetConjugateProduct(transfer, view.Spectrum);
        spectrum.Multiply(gain);
        var sharp = view.Fft.NewPlane();
        view.Fft.Inverse(spectrum, sharp);
        return sharp;
    }
}
