// @ts-check
// Sabaki's own controller against the engine whose path is the only argument.

const assert = require('node:assert/strict')
const {once} = require('node:events')
const {ControllerStateTracker} = require('@sabaki/gtp')

/** @typedef {{name: string, args: string[]}} Command */

const tracker = ControllerStateTracker.fromController(process.argv[2], ['--playouts', '100', '--seed', '1'])
const {controller} = tracker
/** @type {string[]} */
const sent = []

/** @type {(text: string) => Command} */
function command(text) {
  const [name, ...args] = text.split(' ')
  return {name, args}
}

/** @type {(text: string, subscriber?: (event: {line: string}) => void) => Promise<string>} */
async function ask(text, subscriber) {
  const {error, content} = await tracker.queueCommand(command(text), subscriber)
  assert(!error, `${text}: ${content}`)
  return content
}

/** @type {(history: Command[]) => Promise<void>} */
const sync = history => tracker.sync({komi: 6.5, boardsize: [9, 9], history})

/** @type {() => Promise<number>} */
const stones = async () => ((await ask('showboard')).match(/[XO]/g) ?? []).length

/** @type {(name: string, winrate: RegExp) => Promise<void>} */
async function analyse(name, winrate) {
  /** @type {string[]} */
  const updates = []
  await ask(`${name} B 5`, ({line}) => {
    if (line.startsWith('info ') && updates.push(line) === 3) {
      controller.sendCommand(command('protocol_version'))
    }
  })
  assert(updates.length >= 3)
  for (const info of updates.flatMap(update => update.split(/\s*info\s+/).slice(1))) {
    assert.match(info, /^move (\w+) visits \d+ .* votes \d+ order \d+ pv \1( \w+)*$/)
    assert.match(info, winrate)
  }
}

/** @type {() => Promise<void>} */
async function main() {
  controller.on('command-sent', (/** @type {{command: Command}} */ event) => sent.push(event.command.name))
  controller.start()
  await sync(['set_free_handicap C3 G7', 'play W E5', 'play B C7'].map(command))
  assert.equal(await ask('get_komi'), '6.5')

  await ask('genmove W')
  assert.match(await ask('kata-genmove_analyze B 5'), /info move (\w+) [^\n]*\nplay \1$/)
  assert.equal(tracker.state.history.length, 5)
  assert.equal(await stones(), 6)

  sent.length = 0
  await sync([...tracker.state.history.slice(0, 3), command('play W A1')])
  assert.deepEqual(sent.filter(name => name !== 'list_commands'), ['undo', 'undo', 'play'])
  assert.equal(await stones(), 5)

  await analyse('kata-analyze', / winrate [01]\.\d+ /)
  await analyse('lz-analyze', / winrate \d+ /)
  assert.equal(await stones(), 5)

  const exit = once(controller.process, 'exit')
  await controller.sendCommand(command('quit'))
  assert.deepEqual(await exit, [0, null])
  console.log('ok')
}

main().catch(error => {
  console.error(error)
  controller.kill()
  process.exit(1)
})
