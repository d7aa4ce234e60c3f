namespace Replan.Gateway;

/// <summary>Establishes who is calling, from a key or a token.</summary>
internal sealed class FrontDoor(RequestDelegate next, Keys keys, Tokens tokens)
{
    private const string Scheme = "Bearer ";

    /// <summary>A refusal waits for <see cref="Refuse"/>, so that the rate limit counts that request too.</summary>
    public async Task InvokeAsync(HttpContext context)
    {
        context.Features.Set(Caller.Nobody);
        try
        {
            if (!Access.IsOpen(context.GetEndpoint())) context.Features.Set(await IdentifyAsync(context));
        }
        catch (Refusal refusal)
        {
            context.Features.Set(refusal);
        }

        await next(context);
    }

    public static Task Refuse(HttpContext context, RequestDelegate next)
    {
        if (context.Features.Get<Refusal>() is not { } refusal) return next(context);
        if (refusal.Status == StatusCodes.Status401Unauthorized && CredentialOf(context) is not null)
        {
            context.Response.Headers.WWWAuthenticate = "Bearer error=\"invalid_token\"";
        }

        throw refusal;
    }

    public static Refusal Unauthorized(string why) =>
        new(StatusCodes.Status401Unauthorized, why, "Authorization");

    private static string? CredentialOf(HttpContext context)
    {
        var header = context.Request.Headers.Authorization.ToString();
        return header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) ? header[Scheme.Length..].Trim() : null;
    }

    private async Task<Caller> IdentifyAsync(HttpContext context)
    {
        var credential = CredentialOf(context) ?? throw Unauthorized("is missing; send Bearer and your key");

        // The first key is the operator's own text, which may look like a token.
        if (tokens.Takes(credential) && !keys.IsKnown(credential))
        {
            return await tokens.IdentifyAsync(credential, context.RequestAborted);
        }

        return await keys.FindAsync(credential, ClientAddress.Of(context), context.RequestAborted)
            ?? throw Unauthorized("is not a valid key or token");
    }
}
