import type { Frame } from '../../../src/stacks/contract'
import { culpritOf } from '../../../src/stacks/place'
import { formatCount } from '../i18n/format'
import { t } from '../i18n/language'

/** The file and the line of the app's innermost frame, or '' where no map had it. */
export function placeLabel(frames: Frame[] = []): string {
  const culprit = culpritOf(frames)
  return culprit ? `${culprit.file}:${culprit.line}` : ''
}

function FrameName({ frame }: { frame: Frame }) {
  return (
    <code>
      <bdi className="frame-function">{frame.function || t.releases.anonymous}</bdi>{' '}
      <bdi className="muted">{`${frame.file}:${frame.line}:${frame.column}`}</bdi>
    </code>
  )
}

function OwnFrame({ frame, isOpen }: { frame: Frame; isOpen: boolean }) {
  const { source } = frame
  if (!source) return <FrameName frame={frame} />
  return (
    <details open={isOpen}>
      <summary>
        <FrameName frame={frame} />
      </summary>
      <pre className="source" tabIndex={0}>
        {source.lines.map((text, index) => (
          <span key={index} data-line={source.firstLine + index} aria-current={source.firstLine + index === frame.line}>
            {text}
          </span>
        ))}
      </pre>
    </details>
  )
}

function LibraryFrames({ frames }: { frames: Frame[] }) {
  return (
    <details>
      <summary className="muted">{t.releases.libraryFrames(formatCount(frames.length))}</summary>
      {frames.map((frame, index) => (
        <FrameName key={index} frame={frame} />
      ))}
    </details>
  )
}

/** Each frame of the app's is a run of its own, and neighbouring frames of libraries are one. */
function runsOf(frames: Frame[]): Frame[][] {
  const runs: Frame[][] = []
  for (const frame of frames) {
    if (frame.isLibrary && runs.at(-1)?.[0].isLibrary) runs.at(-1)!.push(frame)
    else runs.push([frame])
  }
  return runs
}

/** `raw` is the text that the frames were read from. */
export function Stack({ frames, raw }: { frames: Frame[]; raw?: string }) {
  if (!frames.length && !raw) return <p className="muted">{t.noStack}</p>
  const isResolved = frames.some((frame) => frame.isResolved)
  const firstOwn = frames.find((frame) => !frame.isLibrary)
  const text = raw && <pre tabIndex={0}>{raw}</pre>
  return (
    <div className="frames">
      {raw && !isResolved ? (
        text
      ) : (
        <ol aria-label={t.stack}>
          {runsOf(frames).map((run, index) => (
            <li key={index}>
              {run[0].isLibrary ? (
                <LibraryFrames frames={run} />
              ) : (
                <OwnFrame frame={run[0]} isOpen={run[0] === firstOwn} />
              )}
            </li>
          ))}
        </ol>
      )}
      {raw && isResolved && (
        <details>
          <summary className="muted">{t.releases.rawStack}</summary>
          {text}
        </details>
      )}
      {(firstOwn ? !firstOwn.isResolved : !isResolved) && <p className="muted">{t.releases.noMaps}</p>}
    </div>
  )
}
