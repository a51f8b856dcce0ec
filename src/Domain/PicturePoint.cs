namespace Deblur;

/// <summary>A pixel of the upright picture, from its top left.</summary>
public readonly record struct PicturePoint(int X, int Y);
