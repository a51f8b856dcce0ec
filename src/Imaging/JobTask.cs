namespace Deblur.Imaging;

/// <summary>What a job is for.</summary>
internal enum JobTask
{
    Deblur,

    /// <summary>Only measures the blur, and makes no picture.</summary>
    Check,
}
