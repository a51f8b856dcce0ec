namespace Deblur.Restoration;

/// <summary>Removes one layer of a blur from one picture, at that picture's own scale.</summary>
internal interface ILayerRestorer
{
    Picture Restore(Finish finish, RunContext run);

    /// <summary>Restores one window, to see what comes of it.</summary>
    Appraisal Try(Region seen, RunContext run);
}
