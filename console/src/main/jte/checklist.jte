@param com.fasterxml.jackson.databind.JsonNode result
@template.part.layout(title = "Verify a checklist", section = "Checklist", content = @`
  @if(result.has("verified"))
    <div class="banner ${result.get("verified").asBoolean() ? "current" : "critical"}">
      <h1>${result.get("verified").asBoolean() ? "✓ Verified" : "✕ Not verified"}</h1>
      @for(var refusal : result.get("refusals"))<p class="wrap">${refusal.asText()}</p>@endfor
      @for(var file : result.get("files"))<p class="wrap">${file.get("verified").asBoolean() ? "✓" : "✕"} <b>${file.get("file").asText()}</b>: ${file.get("detail").asText()}</p>@endfor
      @for(var name : result.get("unused"))<p class="wrap note">No file was given for ${name.asText()}.</p>@endfor
    </div>
    @if(result.get("refusals").isEmpty())
      <section>
        <h2>Signed for</h2>
        <ul class="chips">@for(var resource : result.get("resources"))<li class="uri">${resource.asText()}</li>@endfor</ul>
        <p class="note">${result.get("caveat").asText()}</p>
      </section>
    @endif
  @else
    <h1>Verify a checklist</h1>
  @endif
  <section>
    <p class="note">An RPKI Signed Checklist (RFC 9323) is checked against the tree as this monitor sees it now. Uploads are not kept, and may have 25 MB in all.</p>
    <form class="fields" method="post" action="/checklist" enctype="multipart/form-data">
      <label>Checklist (.sig) <input type="file" name="checklist" required></label>
      <label>Files that it should list <input type="file" name="file" multiple></label>
      <label class="check wide"><input type="checkbox" name="ignoreNames"> Ignore file names</label>
      <p class="wide"><button class="primary">Verify</button></p>
    </form>
  </section>
`)
