@import java.util.List
@import org.rollcall.console.web.Charts
@import org.rollcall.console.web.Show
@import org.rollcall.schemas.Text
@import org.rollcall.schemas.avro.ManifestSeen
@param List<ManifestSeen> manifests
@param long time
!{Charts.Chart chart = Charts.windows(manifests, time);}
<div class="windows">
  <ol>@for(Charts.Box box : chart.boxes())<li title="${box.title()}">${Text.cut(box.title(), 14)}</li>@endfor</ol>
  <div>
    <svg width="100%" height="${chart.boxes().size() * 22}" role="img" aria-label="Each manifest's number, with its window from thisUpdate to nextUpdate">
      @for(Charts.Box box : chart.boxes())<rect class="${box.kind()}" x="${box.x()}" y="${box.y()}" width="${box.width()}" height="${box.height()}" rx="3"></rect>@endfor
      <line class="now" x1="${Charts.position(chart, time)}" x2="${Charts.position(chart, time)}" y1="0" y2="100%"></line>
    </svg>
    <div class="row note"><span>${Show.time(chart.from())}</span><span>dashed: now</span><span>${Show.time(chart.to())}</span></div>
  </div>
</div>
