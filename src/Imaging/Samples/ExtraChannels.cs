using Deblur.Imaging.Formats;

namespace Deblur.Imaging.Samples;

/// <summary>A TIFF's channels that are neither colour nor alpha, such as a film scanner's infrared. They are never changed.</summary>
/// <param name="Samples">Upright.</param>
/// <param name="Kinds">What the file says that each is.</param>
internal sealed record ExtraChannels(SampleRows Samples, long[] Kinds);
