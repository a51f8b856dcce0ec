using Deblur.Imaging.Formats;

namespace Deblur.Imaging;

/// <summary>Where to write a file. A path and a stream each convert to one by themselves.</summary>
public sealed class FileTarget
{
    private readonly string? _path;
    private readonly Stream? _stream;

    /// <summary>A path. Its folder is made if need be, and the file appears complete or not at all, in place of any that exists.</summary>
    public FileTarget(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        _path = path;
    }

    /// <summary>A stream, which need not seek. It is written from its position, and left open.</summary>
    public FileTarget(Stream stream) => _stream = stream ?? throw new ArgumentNullException(nameof(stream));

    /// <summary>The format that the path's extension stands for, if any.</summary>
    internal PictureFormat? Format => _path is null ? null : PictureFormats.FromExtension(Path.GetExtension(_path));

    /// <inheritdoc cref="FileTarget(string)"/>
    public static implicit operator FileTarget(string path) => new(path);

    /// <inheritdoc cref="FileTarget(Stream)"/>
    public static implicit operator FileTarget(Stream stream) => new(stream);

    internal void Write(byte[] bytes, bool replace = true)
    {
        if (_stream is not null)
        {
            _stream.Write(bytes);
            _stream.Flush();
            return;
        }

        var folder = Path.GetDirectoryName(Path.GetFullPath(_path!))!;
        var partial = Path.Combine(folder, $".deblur-{Path.GetRandomFileName()}.tmp");
        try
        {
            Directory.CreateDirectory(folder);
            File.WriteAllBytes(partial, bytes);
            File.Move(partial, _path!, replace);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }

            throw new IOException($"{_path} cannot be written. {fault.Message.Replace(partial, _path, StringComparison.Ordinal)}", fault);
        }
    }
}
