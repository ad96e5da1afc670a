import type { Language } from "./language.ts";

const JAPANESE: Language = {
  charset: "shift_jis",
  names: {
    date: "日付, 年月日, 取引日, お取引日, 取扱日, 勘定日",
    transactionDate: "利用日, ご利用日, ご利用年月日",
    amount: "金額, 入出金, 取引金額, 入出金額",
    debit: `出金, 出金額, 出金金額, 支払金額, 支払い金額, お支払金額, お支払い金額, お引出し, お引出金額, 引出額, 払出金額,
      利用金額, ご利用金額`,
    credit: "入金, 入金額, 入金金額, 預かり金額, お預り金額, お預かり金額, お預入れ, お預入金額, 預入額, 受入金額",
    balance: "残高, 差引残高, 取引後残高, 現在高",
    payee: "摘要内容, 利用店名, ご利用店名, 利用店名・商品名, ご利用先, 取引先",
    description: "摘要, 内容, 取引内容, お取引内容, お取り扱い内容, 入出金内容, 入出金先内容",
    purpose: "メモ, 備考",
  },
};

const CHINESE: Language = {
  charset: "gbk",
  names: {
    bookingDate: "记账日期, 入账日期",
    date: "日期",
    transactionDate: "交易日期, 交易时间",
    amount: "金额, 交易金额",
    debit: "支出, 支出金额",
    credit: "收入, 收入金额, 存入",
    direction: "收/支",
    balance: "余额, 账户余额",
    payee: "交易对方, 对方户名",
    description: "交易摘要, 商品, 商品说明",
    purpose: "备注",
    type: "交易类型",
  },
};

export const ASIAN = [JAPANESE, CHINESE];
