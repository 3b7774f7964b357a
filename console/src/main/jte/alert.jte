@import org.rollcall.console.Picture
@import org.rollcall.console.web.Show
@import org.rollcall.schemas.Durations
@import org.rollcall.schemas.Text
@import org.rollcall.schemas.avro.AlertEvent
@import org.rollcall.schemas.view.AlertCode
@import org.rollcall.schemas.view.Alerts
@param Picture now
@param AlertEvent alert
@template.part.layout(title = alert.getCode(), section = "Alerts", live = true, content = @`
  <div class="banner ${Show.level(alert)}">
    <div class="row"><h1>${alert.getCode()}</h1>@template.part.level(Show.level(alert))</div>
    <p class="wrap">${alert.getMessage()}</p>
    <p class="wrap note">${alert.getDetail()}</p>
  </div>
  <div class="columns">
    <section>
      <h2>What to do</h2>
      <p>${Alerts.isResolved(alert) ? "It ended after " + Durations.brief(alert.getDurationSeconds()) + "." : AlertCode.adviceFor(alert.getCode())}</p>
      <p class="actions">
        @if(Show.hasEvidence(alert))<a class="button primary" href="/api/v1/alerts/${alert.getId()}/evidence">Download evidence</a>@endif
        @if(alert.getCaKeyId() != null)<a class="button" href="${Show.link(alert.getPublicationPoint())}">Publication point</a>@endif
        @if(!Alerts.isResolved(alert))<a class="button" href="/silences?alertId=${alert.getId()}">${now.isSilenced(alert) ? "Silenced" : "Silence"}</a>@endif
      </p>
      <h2 class="later">At stake</h2>
      <p>${Alerts.stake(alert).isEmpty() ? "No VRPs." : Alerts.stake(alert)}</p>
      <ul class="chips">@for(String vrp : alert.getImpact().getSample())<li class="uri">${vrp}</li>@endfor</ul>
    </section>
    <section>
      <h2>Facts</h2>
      <dl>
        <dt>Id</dt><dd class="uri">${alert.getId()}</dd>
        <dt>Since</dt><dd>${Show.time(Text.seconds(alert.getSince()))}</dd>
        @if(alert.getTrustAnchor() != null)<dt>Trust anchor</dt><dd>${alert.getTrustAnchor()}</dd>@endif
        @if(alert.getRepository() != null)<dt>Repository</dt><dd class="uri">${alert.getRepository()}</dd>@endif
        @if(alert.getManifest() != null)<dt>Manifest</dt><dd class="wrap">${alert.getManifest()}@if(alert.getManifestNumber() != null), number ${alert.getManifestNumber()}@endif</dd>@endif
        @if(!alert.getReference().isEmpty())<dt>Reference</dt><dd>${alert.getReference()}</dd>@endif
        @if(alert.getFileCount() > 0)
          <dt>${Text.count(alert.getFileCount(), "file")}</dt>
          <dd class="uri">@for(String file : alert.getFiles().stream().limit(50).toList())<div>${file}</div>@endfor</dd>
        @endif
      </dl>
    </section>
  </div>
`)
