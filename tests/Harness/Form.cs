namespace Deblur.Harness;

/// <summary>The form of a new job. It can be sent any number of times, and each change gives a new one.</summary>
public sealed record Form
{
    private Action<MultipartFormDataContent> Fill { get; init; } = _ => { };

    public static Form Of(byte[] image, string fileName = "photo.png") => new Form().With("image", image, fileName);

    public Form With(string field, string text) => this with { Fill = Fill + (form => form.Add(new StringContent(text), $"\"{field}\"")) };

    public Form With(string field, byte[] file, string fileName = "file") =>
        this with { Fill = Fill + (form => form.Add(new ByteArrayContent(file), field, fileName)) };

    public MultipartFormDataContent ToContent()
    {
        var form = new MultipartFormDataContent();
        Fill(form);
        return form;
    }
}
